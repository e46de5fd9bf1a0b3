import { LedgerError } from '../../merge/error.js';
import { addTo } from '../../merge/multimap.js';
import type { Placed } from '../../merge/table.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Draft } from '../records/draft.js';
import { addRecord, refuseNewCycles, restoreLinked } from '../records/links/linked-writes.js';
import { setOtherHalvesBack } from '../records/links/other-halves.js';
import { listChanges, nameChanges, summarize } from '../records/tree-diff.js';
import type { Head, Tree } from '../records/tree.js';
import type { RecordSummary } from '../records/types.js';
import type { Store } from '../store/store.js';
import { findRecord } from './find-record.js';
import type { RecordRef } from './follow.js';
import { commitsBetween, RecordHistory } from '../store/versions/record-history.js';
import { treeAsOf } from './revision.js';

/** Adds to a draft what follows from its changes, by rules that this layer does not know. */
export type CompleteDraft = (store: Store, draft: Draft) => void;

/** Brings records back as they were at a revision, or just before they were deleted. */
export function restore(
  ledger: Ledger,
  ids: readonly string[],
  from?: string,
  complete?: CompleteDraft,
): Promise<RecordSummary[]> {
  return ledger.locked(
    (transaction) =>
      transaction.write((draft) => {
        const { head } = transaction;
        const source = from === undefined ? undefined : treeAsOf(ledger.store, head, from);
        const wanted = ids.map((id) => findRecord(ledger, head, id, source));
        const paths = [...new Set(wanted.map(({ path }) => path))];
        const history = new RecordHistory(ledger.store, commitsBetween(undefined, head.commit), paths);
        const records = wanted.map((record) =>
          source ? atRevision(source, record, from) : beforeDeletion(history, head, record),
        );
        restoreRecords(draft, records);
        stampReturned(draft);
        refuseNewCycles(draft);
        complete?.(ledger.store, draft);
        const changes = listChanges(draft.changes);
        const wantedIds = new Set(wanted.map(({ id }) => id));
        const named = changes.filter(({ id }) => wantedIds.has(id));
        return {
          subject: `Restore ${nameChanges(named)}${from === undefined ? '' : ` from ${from}`}`,
          value: changes.map(summarize),
        };
      }),
    { purpose: 'write' },
  );
}

/**
 * A record that comes back gets the time of now. With its old time, a copy of a later version in someone's export
 * would count as newer, and undo the restore.
 */
export function stampReturned(draft: Draft): void {
  for (const { table, before, after } of listChanges(draft.changes)) {
    if (!before && after) addRecord(draft, table, after.path, after.row.value);
  }
}

interface Source {
  table: string;
  placed: Placed;
  tree: Tree;
}

function restoreRecords(draft: Draft, records: readonly Source[]): void {
  const deleted = new Map<Tree, Source[]>();
  for (const record of records) {
    const { table, placed, tree } = record;
    if (draft.base.find(table, placed.row.id, placed.path)) setBack(draft, record);
    else addTo(deleted, tree, record);
  }
  for (const [tree, group] of deleted) restoreLinked(draft, tree, group);
}

/** The other ends of its links go back too, as far as they name this record. */
function setBack(draft: Draft, { table, placed, tree }: Source): void {
  const { id, value } = placed.row;
  const current = draft.find(table, id, placed.path);
  if (current) draft.update(table, current, value, placed.path);
  setOtherHalvesBack(draft, table, [value, current?.row.value], tree);
}

function atRevision(tree: Tree, { table, id, path }: RecordRef, revision: string | undefined): Source {
  const placed = tree.find(table, id, path);
  if (!placed)
    throw new LedgerError(
      'NOT_FOUND',
      `${id} did not exist at ${revision}.`,
      `Run \`sl log ${id}\` to see its versions.`,
    );
  return { table, placed, tree };
}

function beforeDeletion(history: RecordHistory, head: Head, { table, id, path }: RecordRef): Source {
  if (head.tree.find(table, id, path))
    throw new LedgerError(
      'INVALID_INPUT',
      `${id} is not deleted.`,
      `To go back to an earlier version, run \`sl restore ${id} --from REV\`.`,
    );
  const deletion = history.versions(table, id, path).find(({ after }) => !after);
  if (!deletion?.before)
    throw new LedgerError(
      'NOT_FOUND',
      `The history no longer holds ${id}.`,
      'Run `sl recover` to see whether a backup has it.',
    );
  return { table, placed: deletion.before, tree: history.store.treeAt(deletion.commit.parents[0]) };
}
