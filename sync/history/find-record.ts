import { LedgerError } from '../../merge/error.js';
import type { Ledger } from '../ledger/ledger.js';
import { BOOKKEEPING, TOMBSTONES } from '../records/bookkeeping.js';
import { findByFormerId, formerIdOf } from '../records/former-ids.js';
import { pickById } from '../records/pick.js';
import { asTombstone, findTombstone, type Tombstone } from '../records/tombstones.js';
import type { Head, Tree } from '../records/tree.js';
import type { RecordRef } from './follow.js';
import { commitsBetween, readVersions } from '../store/versions/record-history.js';

/** Finds a record of any table, living or deleted, by a unique prefix of its id or of `table/id`. */
export function findRecord(ledger: Ledger, { commit, tree }: Head, wanted: string, alsoIn?: Tree): RecordRef {
  const pick = (records: RecordRef[]): RecordRef | undefined => {
    const unique = [...new Map(records.map((record) => [`${record.table}/${record.id}`, record])).values()];
    return (
      unique.find(({ table, id }) => `${table}/${id}` === wanted) ??
      pickById(wanted, unique, ({ table, id }) => `${table}/${id}`)
    );
  };
  const pickFromHistory = (): RecordRef | undefined => {
    const held = everHeld(ledger, commit, wanted);
    return held.findLast(({ formerId }) => formerId === wanted)?.record ?? pick(held.map(({ record }) => record));
  };
  const exact = tables(tree).flatMap((table) => {
    const placed = tree.find(table, wanted);
    return placed ? { table, id: wanted, path: placed.path } : [];
  });
  const deleted = tables(tree).flatMap((table) => findTombstone(tree, table, wanted) ?? []);
  const found =
    pick(exact) ??
    pick(deleted.map(lastPlace)) ??
    formerlyCalled(tree, wanted)[0] ??
    pick([
      ...[...tree.rows(TOMBSTONES)].flatMap(asTombstone).map(lastPlace),
      ...(alsoIn ? living(alsoIn) : []),
      ...living(tree),
    ]) ??
    pickFromHistory();
  if (!found)
    throw new LedgerError(
      'NOT_FOUND',
      `No record has the id ${wanted}, now or in the history.`,
      'Run `sl issue list --all` to see the ids.',
    );
  return found;
}

function lastPlace({ table, record_id, file }: Tombstone): RecordRef {
  return { table, id: record_id, path: file };
}

function tables(tree: Tree): string[] {
  return tree.tables.filter((table) => !BOOKKEEPING.has(table));
}

function formerlyCalled(tree: Tree, wanted: string): RecordRef[] {
  return tables(tree).flatMap((table) => {
    const placed = findByFormerId(tree, table, wanted);
    return placed ? { table, id: placed.row.id, path: placed.path } : [];
  });
}

function living(tree: Tree): RecordRef[] {
  return tables(tree).flatMap((table) => [...tree.rows(table)].map(({ path, row }) => ({ table, id: row.id, path })));
}

/** The slow way, for a deleted record's former id, or one removed with no tombstone. Oldest first: its last file wins. */
function everHeld(
  ledger: Ledger,
  tip: string | undefined,
  wanted: string,
): { record: RecordRef; formerId: string | undefined }[] {
  return readVersions(ledger.store, commitsBetween(undefined, tip), ({ bytes }) => bytes.includes(wanted))
    .toReversed()
    .flatMap(({ table, id, before }) =>
      before && !BOOKKEEPING.has(table)
        ? { record: { table, id, path: before.path }, formerId: formerIdOf(before.row) }
        : [],
    );
}
