import { join } from 'node:path';
import { TableFile } from '../../merge/codec/table-file.js';
import { hasCode, messageOf } from '../../merge/error.js';
import {
  isReadOnlyError,
  leavesFolder,
  readBytes,
  removeFile,
  replaceFile,
  signatureOf,
  statOf,
  TEMP_SUFFIX,
} from '../disk/files.js';
import { joinForeignLock } from '../disk/lock.js';
import { addToBlock, escapePattern } from '../disk/marked-block.js';
import { objectId } from '../git/objects.js';
import { currentBranch } from '../git/refs.js';
import type { Store } from '../store/store.js';
import type { Tree } from '../records/tree.js';
import { trackedPaths } from './git-versions.js';
import { gitPathOf } from '../disk/same-file.js';
import { sameRecords } from './same-records.js';
import { FOREIGN_LOCK_WAIT } from './scan.js';
import { describeFile, type ExportState } from './state.js';

interface RefreshOptions {
  writesTracked: boolean;
  isWanted: (path: string) => boolean;
}

/** Brings the exports up to date. Returns false if one changed under our hands, and so needs taking in first. */
export function refreshExports(
  store: Store,
  state: ExportState,
  tree: Tree,
  { writesTracked, isWanted }: RefreshOptions,
): boolean {
  const { repo, schema } = store;
  if (repo.checkout === undefined || tree.entries.size === 0) return true;
  const behind = [...state.survey(tree).keys()].filter((path) => isWanted(path) && isBehind(state, tree, path));
  tree.preload(behind);
  const gitPaths = new Map(behind.map((path) => [path, gitPathOf(repo.root, state.place(path))]));
  if (!state.isInMemory) hideFromGit(store, [...gitPaths.values()]);
  const stale = behind.filter((path) => !confirmIfRight(state, tree, path));
  const gitPathFor = (path: string): string => gitPaths.get(path) ?? path;
  const tracked = new Set(writesTracked ? [] : trackedPaths(repo, stale.map(gitPathFor)));
  const written = stale.filter((path) => !tracked.has(gitPathFor(path)));
  for (const path of stale) if (tracked.has(gitPathFor(path))) state.hold(path);
  const dirtied = written.filter((path) => state.entries.get(path)?.tracked === 'clean');
  const results = written.map((path) => writeExport(store, state, tree, path));
  if (dirtied.length > 0 && writesTracked) hintAtUntracking(store, trackedPaths(repo, dirtied.map(gitPathFor)));
  schema.afterExport(repo.checkout, tree);
  return results.every(Boolean);
}

/** When `artifact_path` changes, the exports follow. Call it once the old ones are taken in. Returns whether any did. */
export function followMovedExports(store: Store, state: ExportState, isWanted: (path: string) => boolean): boolean {
  const { repo, schema } = store;
  const moved = [...state.entries.keys()].filter(
    (path) => schema.tableAt(path) !== undefined && state.place(path) !== schema.exportPath(path) && isWanted(path),
  );
  const tracked = trackedPaths(
    repo,
    moved.map((path) => state.place(path)),
  );
  for (const path of moved) {
    const isOurs = !tracked.includes(state.place(path)) && !leavesFolder(repo.root, state.place(path));
    const isUnchanged = signatureOf(statOf(state.locate(path))) === state.entries.get(path)?.stat;
    if (isOurs && isUnchanged && !state.isInMemory) removeFile(state.locate(path));
    state.rememberAbsence(path, signatureOf(undefined), schema.exportPath(path));
  }
  return moved.length > 0;
}

/** The patterns don't reach through a linked folder, so an export behind one is named by its real path. */
function hideFromGit({ repo, schema }: Store, gitPaths: readonly string[]): void {
  const linked = gitPaths.filter((path) => schema.ledgerPath(path) === undefined);
  addToBlock(join(repo.commonDir, 'info', 'exclude'), [
    ...schema.ignorePatterns(),
    `*${TEMP_SUFFIX}`,
    ...linked.map((path) => `/${escapePattern(path)}`),
  ]);
}

function isBehind(state: ExportState, tree: Tree, path: string): boolean {
  const wanted = tree.readable(path)?.oid ?? '';
  return (state.entries.get(path)?.agrees ?? (state.entries.has(path) ? undefined : '')) !== wanted;
}

/** A file whose records are right is left alone, with its spelling and its line ends. */
function confirmIfRight(state: ExportState, tree: Tree, path: string): boolean {
  const entry = state.entries.get(path);
  const wanted = tree.readable(path)?.oid ?? '';
  const isRight = (): boolean => {
    if (entry?.seen === undefined) return wanted === '';
    if (entry.seen === wanted) return true;
    const bytes = state.contents.get(path) ?? (entry.tracked ? readBytes(state.locate(path)) : undefined);
    if (!bytes) return false;
    const [file, target] = [TableFile.read(bytes), tree.file(path)];
    if (file.duplicates.length > 0 || file.badLines.length > 0 || !sameRecords(file, target)) return false;
    // Untracked files also take the ledger's order, so that every clone holds the same lines.
    const order = [...target.rows.keys()];
    return entry.tracked !== undefined || [...file.rows.keys()].every((id, index) => id === order[index]);
  };
  if (!entry || !isRight()) return false;
  state.entries.set(path, { ...entry, agrees: wanted, heldAt: undefined });
  return true;
}

function writeExport(store: Store, state: ExportState, tree: Tree, path: string): boolean {
  const skip = (cause: string): boolean => {
    store.notify({
      level: 'warning',
      message: `${state.place(path)} was not exported: ${cause}. The ledger has the records.`,
      hint: 'Put that right, then run `sl sync`.',
    });
    return !state.isInMemory;
  };
  if (leavesFolder(store.repo.root, state.place(path)))
    return skip('its folder is a link that leads out of this checkout');
  const release = joinForeignLock(`${state.locate(path)}.lock`, FOREIGN_LOCK_WAIT);
  if (!release) return skip('another program holds its lock');
  try {
    return replaceUnchanged(state, tree, path);
  } catch (error) {
    if (isReadOnlyError(error)) return skip('it or its folder is read-only, or another program has it open');
    if (hasCode(error, 'ENOTDIR', 'EEXIST', 'ENAMETOOLONG'))
      return skip(`its folder can't be made (${messageOf(error)})`);
    throw error;
  } finally {
    release();
  }
}

function replaceUnchanged(state: ExportState, tree: Tree, path: string): boolean {
  const file = state.locate(path);
  const entry = state.entries.get(path);
  const isUnchanged = (): boolean => {
    if (signatureOf(statOf(file)) !== (entry?.stat ?? 'absent')) return false;
    return !entry?.isRacy || objectId(state.store.repo, readBytes(file) ?? Buffer.alloc(0)) === entry.seen;
  };
  const [oid, bytes] = [tree.readable(path)?.oid, tree.bytes(path)];
  if (oid === undefined || bytes === undefined) {
    if (!isUnchanged()) return false;
    removeFile(file);
    state.rememberAbsence(path, signatureOf(undefined));
    return confirmIfRight(state, tree, path);
  }
  state.keepBase(path, { oid, bytes });
  const previous = statOf(file);
  const written = replaceFile(file, bytes, {
    durable: true,
    isBackdated: true,
    onlyIf: isUnchanged,
    mode: previous && Number(previous.mode) & 0o777,
  });
  if (!written) return false;
  // Renaming changes the file's ctime. Any other difference is someone's edit, which the older stat will show.
  const lookedAt = Date.now();
  const now = statOf(file);
  const stat = now?.ino === written.ino && now.mtimeNs === written.mtimeNs && now.size === written.size ? now : written;
  const description = describeFile(stat, lookedAt);
  state.remember({ path, bytes, oid, description, tracked: entry?.tracked && 'modified' }, { agrees: oid });
  return true;
}

function hintAtUntracking({ notify, repo, branch }: Store, paths: string[]): void {
  if (paths.length === 0 || currentBranch(repo) === branch) return;
  const message = `Git tracks ${paths[0]}${paths.length > 1 ? ` and ${paths.length - 1} more exports` : ''} on this branch, so \`git status\` shows the update.`;
  notify({ level: 'info', message, hint: 'Run `sl init --untrack` to keep exports off code branches.' });
}
