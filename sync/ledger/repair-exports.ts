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
import type { Store } from '../store/store.js';
import type { Ledger } from './ledger.js';
import { readOnlyError } from './clone-lock.js';
import type { Transaction } from './transaction.js';
import { duplicateConflict, storeConflict } from '../records/conflicts/conflicts.js';
import type { RepairedFile } from './types.js';
import { backUp } from '../exports/backup.js';

/** Repairs the unreadable exports and takes them in. A record whose line is beyond repair keeps the ledger's version. */
export function repairExports(ledger: Ledger, isWanted: (path: string) => boolean): Promise<RepairedFile[]> {
  const repair = (transaction: Transaction): RepairedFile[] => {
    const damaged = transaction.unreadable.filter(
      ({ path, code }) => isWanted(path) && (code === 'BAD_LINE' || code === 'LIMIT_EXCEEDED'),
    );
    if (damaged.length > 0 && transaction.isReadOnly) throw readOnlyError(ledger.store);
    const results = damaged.map(({ path, code, message, hint }) => {
      if (Number(statOf(locate(ledger.store, path))?.size) > MAX_FILE_BYTES) throw new LedgerError(code, message, hint);
      return repairFile(transaction, path);
    });
    transaction.takeIn();
    return results;
  };
  return ledger.locked(repair, { purpose: 'write', subject: 'Take in the repaired exports' });
}

function repairFile(transaction: Transaction, path: string): RepairedFile {
  const { store } = transaction;
  const file = locate(store, path);
  const signature = signatureOf(statOf(file));
  const original = readBytes(file) ?? Buffer.alloc(0);
  const backup = backUp(store.repo, path, original);
  const found = salvage(original);
  const { bytes, conflicts } = found.hasMarkers
    ? mergeSections(transaction, path, found)
    : { bytes: linesOf(found, 'common'), conflicts: [] };
  const recovered = TableFile.read(bytes).rows;
  // In a damaged file, absence is no deletion.
  const kept = [...transaction.head.tree.file(path).rows.values()].filter(({ id }) => !recovered.has(id));
  const placed = conflicts.map((conflict) => ({ ...conflict, file: path }));
  transaction.write((draft) => ({
    subject: `Store the conflicts from repairing ${path}`,
    value: attributeToActor(store, transaction.head, placed).map((conflict) => storeConflict(draft, conflict)),
    isAutomatic: true,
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
    file: store.schema.exportPath(path),
    backup,
    recovered: recovered.size,
    kept_from_ledger: kept.map(({ id }) => id),
    conflicts: conflicts.length,
    skipped,
  };
}

function mergeSections(
  { store, head }: Transaction,
  path: string,
  found: Salvage,
): { bytes: Buffer; conflicts: Conflict[] } {
  const [ancestor] = findBlobs(store.repo, [`:1:${store.schema.exportPath(path)}`]);
  const hasBaseSection = found.rows.some(({ section }) => section === 'base');
  const gitsBase = ancestor && !hasBaseSection ? store.blobs.file(ancestor).verify().write() : undefined;
  const version = (section: Section): { name: string; bytes: Buffer } => ({
    name: path,
    bytes: linesOf(found, section),
  });
  const base = gitsBase ? { name: path, bytes: gitsBase } : version('base');
  const table = head.tree.define(store.schema.tableAt(path) ?? '');
  const { lines, conflicts, duplicates } = mergeFiles(
    table,
    { base, ours: version('ours'), theirs: version('theirs') },
    store.options.strategy,
  );
  const bytes = joinLines(lines);
  const kept = TableFile.read(bytes).rows;
  const doubled = duplicates.map(({ record }) =>
    duplicateConflict(table.name, path, record, kept.get(record.id)?.value),
  );
  return { bytes, conflicts: [...conflicts, ...doubled] };
}

function locate({ repo, schema }: Store, path: string): string {
  return `${repo.root}/${schema.exportPath(path)}`;
}

function linesOf({ rows }: Salvage, side: Section): Buffer {
  return joinLines(rows.filter(({ section }) => section === 'common' || section === side).map(({ row }) => row.bytes));
}
