import { messageOf, toLedgerError } from '../../../merge/error.js';
import { bytesOnDisk } from '../../../sync/disk/files.js';
import { acquireLock } from '../../../sync/disk/lock.js';
import { makeUpkeepFolder, markDue, readDueGrowth } from '../../../sync/git/growth.js';
import { measureObjects } from '../../../sync/git/ledger-objects.js';
import { lastFailure, runUpkeep, upkeepLock } from '../../../sync/store/upkeep/run.js';
import type { Project } from '../../project/project.js';
import { note, RUN_FIX, type Symptom } from './symptom.js';

const MEGABYTE = 2 ** 20;
// Less than this is what lies between two runs of upkeep.
const NOTABLE_BYTES = 25 * MEGABYTE;
const LONGEST_WAIT = 600_000;
const RETRY = 'Deal with that cause, then run `sl doctor --fix`.';

/** Returns the check. `--fix` packs, however little there is. No data depends on that, so a failure is only a note. */
export function sizeCheck(project: Project): () => Symptom[] {
  let failure: string | undefined;
  const fix = (): Promise<void> => pack(project).catch((error: unknown) => void (failure = messageOf(error)));
  return () => {
    if (project.store.tip() === undefined) return [];
    try {
      const { message, unpacked } = measure(project);
      const cause = failure ?? lastFailure(project.repo);
      if (cause !== undefined) return [note(`${message} Packing it failed: ${cause}`, RETRY, fix)];
      if (unpacked < NOTABLE_BYTES) return [{ level: 'ok', message, fix }];
      return [note(`${message} ${inWords(unpacked)} can be packed.`, RUN_FIX, fix)];
    } catch (error) {
      return [note(`The ledger could not be measured: ${toLedgerError(error).message}`, RETRY)];
    }
  };
}

function measure({ repo, store }: Project): { message: string; unpacked: number } {
  const roots = { branch: store.mainBranch, commits: readDueGrowth(repo).commits };
  const { packed, unpacked, shared } = measureObjects(repo, roots);
  const [history, copies] = [packed + unpacked + shared, bytesOnDisk([repo.stateDir])];
  const parts = `${inWords(history)} of history, and ${inWords(copies)} of copies and caches`;
  return { message: `The ledger takes ${inWords(history + copies)} in .git: ${parts}.`, unpacked };
}

async function pack({ repo, store }: Project): Promise<void> {
  makeUpkeepFolder(repo);
  const release = await acquireLock(upkeepLock(repo), LONGEST_WAIT);
  try {
    markDue(repo);
    runUpkeep(repo, store.mainBranch);
  } finally {
    release();
  }
}

function inWords(bytes: number): string {
  if (bytes < MEGABYTE) return `${Math.ceil(bytes / 1024)} KB`;
  return `${(bytes / MEGABYTE).toFixed(bytes < 10 * MEGABYTE ? 1 : 0)} MB`;
}
