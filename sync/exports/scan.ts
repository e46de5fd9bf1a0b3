import type { BigIntStats } from 'node:fs';
import { FILE_TOO_LARGE, isLimit, MAX_FILE_BYTES } from '../../merge/codec/limits.js';
import { describeBadLine, type TableFile } from '../../merge/codec/table-file.js';
import { type ErrorCode, hasCode } from '../../merge/error.js';
import { leavesFolder, readBytes, signatureOf, statOf } from '../disk/files.js';
import { joinForeignLock } from '../disk/lock.js';
import { objectId } from '../git/objects.js';
import type { Ledger } from '../ledger.js';
import { describeFile, type ExportState, type SeenExport } from './state.js';

export interface ChangedExport extends SeenExport {
  table: string;
  file: TableFile;
  /** What this checkout last exported there. */
  bases: TableFile[];
  isRecreated: boolean;
}

/** An export that is neither taken in nor overwritten. */
export interface UnreadableExport {
  path: string;
  code: ErrorCode;
  message: string;
  hint: string;
}

export const FOREIGN_LOCK_WAIT = 10_000;

/** Finds the exports that something else has changed. */
export function scanExports(
  ledger: Ledger,
  state: ExportState,
): { changed: ChangedExport[]; unreadable: UnreadableExport[] } {
  const results = state.paths(ledger.emptyTree).flatMap((path) => scanExport(ledger, state, path) ?? []);
  return {
    changed: results.filter((result) => 'file' in result),
    unreadable: results.filter((result) => 'code' in result),
  };
}

function scanExport(ledger: Ledger, state: ExportState, path: string): ChangedExport | UnreadableExport | undefined {
  const entry = state.entries.get(path);
  const found = statOf(state.locate(path));
  if (entry ? entry.stat === signatureOf(found) && !entry.isRacy : !found) return undefined;
  const refuse = (code: ErrorCode, cause: string, hint: string): UnreadableExport => ({
    path,
    code,
    message: `${cause}. The file was not taken in, and is left as it is.`,
    hint,
  });
  if (found && (!found.isFile() || leavesFolder(ledger.repo.root, path)))
    return refuse(
      'FILE_ERROR',
      `${path} is not a regular file inside this checkout`,
      'Remove the link, then run `sl sync`.',
    );
  if (found && found.size > MAX_FILE_BYTES)
    return refuse(
      'LIMIT_EXCEEDED',
      `${path}: ${FILE_TOO_LARGE}`,
      'Make it smaller or move it away, then run `sl sync`.',
    );
  const content = readSteady(state.locate(path));
  if (content === 'busy')
    return refuse('LOCKED', `${path} is being written by another program`, 'Run `sl sync` when it has finished.');
  if (content === 'forbidden')
    return refuse('FILE_ERROR', `${path} may not be read`, 'Check its permissions, then run `sl sync`.');
  if (content) {
    const { bytes, stat } = content;
    const oid = objectId(ledger.repo, bytes);
    if (entry?.seen === oid) {
      state.entries.set(path, { ...entry, ...describeFile(stat) });
      state.keepBase(path, oid, bytes);
      return undefined;
    }
    const bases = state
      .bases(path)
      .map((base) =>
        ledger.blobs.file({ mode: '100644', oid: base.oid, size: base.bytes.length, unwritten: base.bytes }),
      );
    const file = ledger.blobs
      .file({ mode: '100644', oid, size: bytes.length, unwritten: bytes })
      .verify((row) => row.hasSameLine(bases[0]?.rows.get(row.id)));
    const [bad, ...others] = file.badLines;
    if (bad) {
      const cause = describeBadLine(path, bad) + (others.length > 0 ? ` (and ${others.length} more)` : '');
      return refuse(
        isLimit(bad.reason) ? 'LIMIT_EXCEEDED' : 'BAD_LINE',
        cause,
        'Mend that line, or run `sl issue repair`.',
      );
    }
    const isRecreated = entry?.birth !== describeFile(stat).birth;
    if (file.rows.size > 0)
      return { path, bytes, oid, stat, file, bases, isRecreated, table: ledger.schema.tableAt(path) ?? '' };
  }
  // Missing or empty is never a deletion. With nothing seen, whatever appears there next is a snapshot.
  state.entries.set(path, { stat: signatureOf(content?.stat), tracked: entry?.tracked });
  return undefined;
}

/** Half a file would look like a deletion, so it is read under the Go program's lock, and only while it is at rest. */
function readSteady(file: string): { bytes: Buffer; stat: BigIntStats } | 'busy' | 'forbidden' | undefined {
  const release = joinForeignLock(`${file}.lock`, FOREIGN_LOCK_WAIT);
  if (!release) return 'busy';
  try {
    for (let attempt = 0; attempt < 5; attempt++) {
      const stat = statOf(file);
      const bytes = readBytes(file);
      if (signatureOf(stat) === signatureOf(statOf(file))) return stat && bytes && { bytes, stat };
    }
    return 'busy';
  } catch (error) {
    if (hasCode(error, 'EACCES')) return 'forbidden';
    throw error;
  } finally {
    release();
  }
}
