import { bytesOnDisk } from '../../../sync/disk/files.js';
import { acquireLock } from '../../../sync/disk/lock.js';
import { markDue, readDueGrowth } from '../../../sync/git/growth.js';
import { measureObjects } from '../../../sync/git/ledger-objects.js';
import { lastFailure, runUpkeep, upkeepLock } from '../../../sync/store/upkeep/run.js';
import type { Project } from '../../project/project.js';
import { note, RUN_FIX, type Symptom } from './check.js';

const MEGABYTE = 2 ** 20;
// Less than this is what lies between two runs of upkeep.
const NOTABLE_BYTES = 25 * MEGABYTE;
const LONGEST_WAIT = 600_000;

/** `--fix` packs, however little there is. */
export function checkSize({ repo, store }: Project): Symptom[] {
  if (store.tip() === undefined) return [];
  const roots = { branch: store.mainBranch, commits: readDueGrowth(repo).commits };
  const { packed, unpacked, shared } = measureObjects(repo, roots);
  const [history, copies] = [packed + unpacked + shared, bytesOnDisk([repo.stateDir])];
  const parts = `${inWords(history)} of history, and ${inWords(copies)} of copies and caches`;
  const message = `The ledger takes ${inWords(history + copies)} in .git: ${parts}.`;
  const pack = async (): Promise<void> => {
    const release = await acquireLock(upkeepLock(repo), LONGEST_WAIT);
    try {
      markDue(repo);
      runUpkeep(repo, store.mainBranch);
    } finally {
      release();
    }
  };
  const failure = lastFailure(repo);
  if (failure !== undefined) return [note('size', `${message} Packing it failed: ${failure}`, RUN_FIX, pack)];
  if (unpacked >= NOTABLE_BYTES) return [note('size', `${message} ${inWords(unpacked)} can be packed.`, RUN_FIX, pack)];
  return [{ check: 'size', level: 'ok', message, fix: pack }];
}

function inWords(bytes: number): string {
  if (bytes < MEGABYTE) return `${Math.ceil(bytes / 1024)} KB`;
  return `${(bytes / MEGABYTE).toFixed(bytes < 10 * MEGABYTE ? 1 : 0)} MB`;
}
