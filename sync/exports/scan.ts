import type { BigIntStats } from 'node:fs';
import { FILE_TOO_LARGE, MAX_FILE_BYTES } from '../../merge/codec/limits.js';
import { faultOf, type TableFile } from '../../merge/codec/table-file.js';
import { type ErrorCode, hasCode } from '../../merge/error.js';
import { leavesFolder, readBytes, signatureOf, statOf } from '../disk/files.js';
import { joinForeignLock } from '../disk/lock.js';
import { objectId } from '../git/objects.js';
import type { Store } from '../store/store.js';
import type { Tree } from '../records/tree.js';
import type { Content } from './base-copies.js';
import { gitPathOf } from '../disk/same-file.js';
import { describeFile, type ExportState, type FileDescription, type SeenExport } from './state.js';

export interface ChangedExport extends SeenExport {
  table: string;
  file: TableFile;
  /** Its path as git knows it. */
  gitPath: string;
  /** Its name in a message. */
  shownAs: string;
  /** What this checkout last exported or saw there. */
  last: TableFile | undefined;
  /** What a command that was killed was about to export. */
  unfinished: TableFile[];
}

/** An export that is neither taken in nor overwritten. */
export interface UnreadableExport {
  path: string;
  code: ErrorCode;
  message: string;
  hint: string;
}

export const FOREIGN_LOCK_WAIT = 10_000;

export interface Scan {
  changed: ChangedExport[];
  unreadable: UnreadableExport[];
}

/** Finds the exports that something else has changed. */
export function scanExports(store: Store, state: ExportState, tree: Tree): Scan {
  const results = [...state.survey(tree)].flatMap(([path, stat]) => scanExport(store, state, path, stat) ?? []);
  return {
    changed: results.filter((result) => 'file' in result),
    unreadable: results.filter((result) => 'code' in result),
  };
}

function scanExport(
  store: Store,
  state: ExportState,
  path: string,
  found: BigIntStats | undefined,
): ChangedExport | UnreadableExport | undefined {
  const entry = state.entries.get(path);
  const isAsSeen = entry ? entry.stat === signatureOf(found) : !found;
  // An edit can be committed or staged, and the file be put back as it was.
  const mayGitHaveNews = entry?.tracked !== undefined && (!isAsSeen || entry.codeCommit !== state.codeCommit);
  if (isAsSeen && !entry?.isRacy && !mayGitHaveNews) return undefined;
  const at = state.place(path);
  const name = store.nameInCheckout(at);
  const refuse = (code: ErrorCode, cause: string, hint: string): UnreadableExport => ({
    path,
    code,
    message: `${cause}. The file was not taken in, and is left as it is.`,
    hint,
  });
  if (found && (!found.isFile() || leavesFolder(store.repo.root, at)))
    return refuse(
      'FILE_ERROR',
      `${name} is not a regular file inside this checkout`,
      'Remove the link, then run `sl sync`.',
    );
  if (found && found.size > MAX_FILE_BYTES)
    return refuse(
      'LIMIT_EXCEEDED',
      `${name}: ${FILE_TOO_LARGE}`,
      'Make it smaller or move it away, then run `sl sync`.',
    );
  const content = readSteady(state.locate(path));
  if (content === 'busy')
    return refuse('LOCKED', `${name} is being written by another program`, 'Run `sl sync` when it has finished.');
  if (content === 'forbidden')
    return refuse('FILE_ERROR', `${name} may not be read`, 'Check its permissions, then run `sl sync`.');
  if (content) {
    const seen = { path, ...content, oid: objectId(store.repo, content.bytes) };
    if (entry?.seen === seen.oid && !mayGitHaveNews) {
      state.entries.set(path, { ...entry, ...seen.description });
      state.keepBase(path, seen);
      return undefined;
    }
    const changed = describeChange(store, state, seen);
    const fault = faultOf(name, changed.file);
    if (fault) return refuse(fault.code, fault.cause, 'Mend that line, or run `sl issue repair`.');
    if (changed.file.rows.size > 0) return changed;
  }
  state.rememberAbsence(path, content?.description.stat ?? signatureOf(undefined));
  return undefined;
}

export function describeChange(store: Store, state: ExportState, seen: SeenExport): ChangedExport {
  const { path } = seen;
  const read = ({ oid, bytes }: Content): TableFile =>
    store.blobs.file({ mode: '100644', oid, size: bytes.length, unwritten: bytes });
  const [last, ...unfinished] = state.bases(path).map(read);
  return {
    ...seen,
    table: store.schema.tableAt(path) ?? '',
    gitPath: gitPathOf(store.repo.root, state.place(path)),
    shownAs: store.nameInCheckout(state.place(path)),
    file: read(seen).verify((row) => row.hasSameLine(last?.rows.get(row.id))),
    last,
    unfinished,
  };
}

/** Half a file would look like a deletion, so it is read under the Go program's lock, and only while it is at rest. */
function readSteady(file: string): { bytes: Buffer; description: FileDescription } | 'busy' | 'forbidden' | undefined {
  const release = joinForeignLock(`${file}.lock`, FOREIGN_LOCK_WAIT);
  if (!release) return 'busy';
  try {
    for (let attempt = 0; attempt < 5; attempt++) {
      const lookedAt = Date.now();
      const stat = statOf(file);
      const bytes = readBytes(file);
      if (signatureOf(stat) === signatureOf(statOf(file)))
        return stat && bytes && { bytes, description: describeFile(stat, lookedAt) };
    }
    return 'busy';
  } catch (error) {
    if (hasCode(error, 'EACCES')) return 'forbidden';
    throw error;
  } finally {
    release();
  }
}
