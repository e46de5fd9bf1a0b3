// What else in a clone names a commit that was replaced, and would lead git or us back to the damage.
import { join } from 'node:path';
import {
  listFolder,
  readBytes,
  readText,
  removeFile,
  removeTree,
  renameFile,
  replaceFile,
  statOf,
} from '../../disk/files.js';
import { SeenVersions } from '../../exports/seen-versions.js';
import { upkeepFolder } from '../../git/growth.js';
import { changeIndex } from '../../git/index-lock.js';
import type { ObjectGraph } from '../../git/integrity/object-graph.js';
import { dropEntries, readReflog } from '../../git/integrity/reflogs.js';
import { hasPackFile, multiPackIndexPaths } from '../../git/packs.js';
import { type Repository, userGitDirs } from '../../git/repository.js';
import { git } from '../../git/runner.js';
import { checkoutsOf } from '../../store/checked-out.js';
import type { Survey } from '../../store/damage.js';
import type { Store } from '../../store/store.js';
import { worktreeGitDir } from '../../store/worktree.js';
import { NOTES_WITH_COMMITS } from '../purge/files.js';
import { exportStates } from './local-copies.js';

const UPKEEP_NOTES = /^(?:growth|indexed|due-.*)$/;

/** Our notes take a commit that git lacks for pruned, but not one that is there with a damaged history. */
export function updateNotes(
  { repo }: Store,
  { graph, worktrees }: Survey,
  successors: ReadonlyMap<string, string | undefined>,
): void {
  const replace = (oid: string): string =>
    graph.broken.has(oid) ? (successors.get(oid) ?? '0'.repeat(oid.length)) : oid;
  for (const folder of [upkeepFolder(repo), ...worktrees.map(({ store }) => store.branchDir)])
    for (const name of listFolder(folder).filter((file) => NOTES_WITH_COMMITS.test(file) || UPKEEP_NOTES.test(file))) {
      const text = readText(join(folder, name)) ?? '';
      const updated = text.replace(/[0-9a-f]{40,}/g, replace);
      if (updated !== text) replaceFile(join(folder, name), updated);
    }
}

/** The exports may be ahead of a branch that is set back. Seen afresh, they are taken in and not overwritten. */
export function forgetExports(store: Store, tip: string | undefined): void {
  for (const state of exportStates(store).filter(({ branch }) => branch === store.branch)) {
    state.entries.clear();
    state.save();
  }
  new SeenVersions(store).forget();
  for (const checkout of checkoutsOf(store.repo, store.ref))
    changeIndex(checkout, (env) => git(checkout, ['read-tree', tip ?? '--empty'], { env }));
}

/** The next command makes them again. */
export function discardWorktrees({ graph, worktrees }: Survey, folder: string): void {
  for (const { store, worktree, commits, blobs } of worktrees) {
    if (![...commits, ...blobs].some((oid) => graph.broken.has(oid))) continue;
    const gitDir = worktreeGitDir(store.repo);
    removeTree(join(folder, 'worktree'));
    // In one step, since half a worktree would stop the user's git.
    if (store.isMain && statOf(gitDir)) renameFile(gitDir, join(folder, 'worktree'));
    removeTree(worktree.folder);
    removeFile(join(store.branchDir, 'worktree.json'));
  }
}

/** The log of HEAD has the ledger's commits if the user ever had its branch checked out. */
export function cleanReflogs(repo: Repository, { graph, refs }: Survey): void {
  for (const gitDir of userGitDirs(repo)) dropEntries(repo, readReflog(repo, 'HEAD', gitDir), graph.broken);
  for (const { ref } of refs) dropEntries(repo, readReflog(repo, ref), graph.broken);
}

/** Git's indexes of commits and of packs are caches, and it fails on one that lists what is gone. */
export function dropStaleCaches(repo: Repository, graph: ObjectGraph): void {
  const info = join(repo.commonDir, 'objects', 'info');
  const lost = [...graph.lost].filter((oid) => graph.typeOf(oid) === 'commit');
  dropIf([join(info, 'commit-graph'), join(info, 'commit-graphs')], (bytes) =>
    lost.some((oid) => bytes.includes(oid, 0, 'hex')),
  );
  dropIf(multiPackIndexPaths(repo), (bytes) =>
    (bytes.toString('latin1').match(/pack-[0-9a-f]+(?=\.idx)/g) ?? []).some((name) => !hasPackFile(repo, name, 'pack')),
  );
}

/** A cache is one file, or a folder of layers. */
function dropIf(paths: readonly string[], isStale: (bytes: Buffer) => boolean): void {
  const files = paths.flatMap((path) => [path, ...listFolder(path).map((layer) => join(path, layer))]);
  if (files.some((file) => isStale(readBytes(file) ?? Buffer.alloc(0)))) paths.forEach(removeTree);
}
