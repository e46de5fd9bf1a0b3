import { joinLines } from '../../merge/codec/decode.js';
import { MAX_FILE_BYTES } from '../../merge/codec/limits.js';
import { type Salvage, salvage, type Section } from '../../merge/codec/salvage.js';
import { TableFile } from '../../merge/codec/table-file.js';
import { LedgerError } from '../../merge/error.js';
import { mergeFiles } from '../../merge/merge-files.js';
import type { Conflict } from '../../merge/types.js';
import { readBytes, replaceFile, signatureOf, statOf } from '../disk/files.js';
import { findBlobs } from '../git/objects.js';
import { attributeToActor } from '../store/conflict-authors.js';
import type { Ledger } from './ledger.js';
import { readOnlyError, type Session } from './transaction.js';
import { duplicateConflict, storeConflict } from '../records/conflicts.js';
import type { RepairedFile } from '../records/types.js';
import { backUp } from '../exports/backup.js';

/** Mends the unreadable exports and takes them in. A record whose line is beyond repair keeps the ledger's version. */
export function repairExports(ledger: Ledger, isWanted: (path: string) => boolean): Promise<RepairedFile[]> {
  const repair = (session: Session): RepairedFile[] => {
    const damaged = session.unreadable.filter(
      ({ path, code }) => isWanted(path) && (code === 'BAD_LINE' || code === 'LIMIT_EXCEEDED'),
    );
    if (damaged.length > 0 && session.isReadOnly) throw readOnlyError(ledger);
    const results = damaged.map(({ path, code, message, hint }) => {
      if (Number(statOf(locate(ledger, path))?.size) > MAX_FILE_BYTES) throw new LedgerError(code, message, hint);
      return repairFile(session, path);
    });
    session.takeIn();
    return results;
  };
  return ledger.locked(repair, { purpose: 'write', subject: 'Take in the repaired exports' });
}

function repairFile(session: Session, path: string): RepairedFile {
  const { ledger } = session;
  const file = locate(ledger, path);
  const signature = signatureOf(statOf(file));
  const original = readBytes(file) ?? Buffer.alloc(0);
  const backup = backUp(ledger.repo, path, original);
  const found = salvage(original);
  const { bytes, conflicts } = found.hasMarkers
    ? mergeSections(session, path, found)
    : { bytes: linesOf(found, 'common'), conflicts: [] };
  const recovered = TableFile.read(bytes).rows;
  // In a damaged file, absence is no deletion.
  const kept = [...session.head.tree.file(path).rows.values()].filter(({ id }) => !recovered.has(id));
  const placed = conflicts.map((conflict) => ({ ...conflict, file: path }));
  session.write((draft) => ({
    subject: `Store the conflicts from repairing ${path}`,
    value: attributeToActor(ledger, session.head, placed).map((conflict) => storeConflict(draft, conflict)),
  }));
  const repaired = Buffer.concat([bytes, joinLines(kept.map((row) => row.bytes))]);
  if (!replaceFile(file, repaired, { durable: true, onlyIf: () => signatureOf(statOf(file)) === signature })) {
    throw new LedgerError(
      'LOCKED',
      `Another program changed ${path} during its repair.`,
      'Run `sl issue repair` again.',
    );
  }
  const skipped = found.skipped.map(({ line, reason }) => ({ line, reason }));
  return {
    file: ledger.schema.exportPath(path),
    backup,
    recovered: recovered.size,
    kept_from_ledger: kept.map(({ id }) => id),
    conflicts: conflicts.length,
    skipped,
  };
}

function mergeSections(
  { ledger, head }: Session,
  path: string,
  found: Salvage,
): { bytes: Buffer; conflicts: Conflict[] } {
  const [ancestor] = findBlobs(ledger.repo, [`:1:${ledger.schema.exportPath(path)}`]);
  const hasBaseSection = found.rows.some(({ section }) => section === 'base');
  const gitsBase = ancestor && !hasBaseSection ? ledger.blobs.file(ancestor).verify().write() : undefined;
  const version = (section: Section): { name: string; bytes: Buffer } => ({
    name: path,
    bytes: linesOf(found, section),
  });
  const base = gitsBase ? { name: path, bytes: gitsBase } : version('base');
  const table = head.tree.define(ledger.schema.tableAt(path) ?? '');
  const { bytes, conflicts, duplicates } = mergeFiles(
    table,
    { base, ours: version('ours'), theirs: version('theirs') },
    ledger.options.strategy,
  );
  const kept = TableFile.read(bytes).rows;
  const doubled = duplicates.map(({ record }) =>
    duplicateConflict(table.name, path, record, kept.get(record.id)?.value),
  );
  return { bytes, conflicts: [...conflicts, ...doubled] };
}

function locate({ repo, schema }: Ledger, path: string): string {
  return `${repo.root}/${schema.exportPath(path)}`;
}

function linesOf({ rows }: Salvage, side: Section): Buffer {
  return joinLines(rows.filter(({ section }) => section === 'common' || section === side).map(({ row }) => row.bytes));
}
