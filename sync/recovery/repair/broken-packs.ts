// A broken pack may hold the user's code too, as after `git gc`. It goes only when all of that is in a sound one.
import { join } from 'node:path';
import { LedgerError } from '../../../merge/error.js';
import { removeFile, renameFile } from '../../disk/files.js';
import { share } from '../../disk/sharing.js';
import { hasOnlyBrokenIndex, objectsInSoundIndex } from '../../git/integrity/object-files.js';
import { listReadable } from '../../git/integrity/readable-objects.js';
import { withoutLazyFetch } from '../../git/integrity/scratch-repository.js';
import { hasPackFile, objectsIn, packFile, removePack, writePacks } from '../../git/packs.js';
import type { Repository } from '../../git/repository.js';
import { git } from '../../git/runner.js';

// Git finds a pack by its index, so that comes last.
const FILES_IN_ORDER = ['pack', 'rev', 'promisor', 'idx'];
const TIME_LIMIT = 3_600_000;

/** `folder` is the repair's own. The broken file goes to its `packs`, where more may be salvaged from it. */
export function mendPack(repo: Repository, name: string, isUsers: (oid: string) => boolean, folder: string): void {
  if (hasOnlyBrokenIndex(repo, name)) {
    const index = join(folder, `${name}.idx`);
    git(repo, ['index-pack', '-o', index, packFile(repo, name, 'pack')], { timeLimit: TIME_LIMIT });
    moveIn(index, packFile(repo, name, 'idx'));
    return;
  }
  const written = withoutLazyFetch(repo, (scratch) => repackReadable(repo, scratch, name, isUsers), folder);
  // The same objects in the same order get the same name.
  if (written.includes(name)) return;
  renameFile(packFile(repo, name, 'pack'), join(folder, 'packs', name));
  removePack(repo, name);
  removeFile(packFile(repo, name, 'keep'));
}

function repackReadable(
  repo: Repository,
  scratch: Repository,
  name: string,
  isUsers: (oid: string) => boolean,
): string[] {
  const all = objectsInSoundIndex(repo, name) ?? [];
  const readable = listReadable(repo, scratch, all).map((oid) => [oid, ''] as const);
  const isPromisor = hasPackFile(repo, name, 'promisor');
  const names = readable.length > 0 ? writePacks(scratch, readable, { keepsDeltas: true, isPromisor }) : [];
  const kept = new Set(names.flatMap((written) => objectsIn(scratch, written) ?? []));
  if (all.some((oid) => isUsers(oid) && !kept.has(oid)))
    throw new LedgerError(
      'GIT_FAILED',
      `Git could not copy all of your own objects out of ${packFile(repo, name, 'pack')}, so that stays as it is.`,
      'Run `sl doctor --fix` again. If that fails too, `git fsck` shows what is wrong.',
    );
  for (const written of names)
    for (const kind of FILES_IN_ORDER.filter((one) => hasPackFile(scratch, written, one)))
      moveIn(packFile(scratch, written, kind), packFile(repo, written, kind));
  return names;
}

function moveIn(from: string, to: string): void {
  share(from);
  renameFile(from, to);
}
