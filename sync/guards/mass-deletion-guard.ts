import { commitsBetween } from '../store/versions/record-history.js';
import type { Store } from '../store/store.js';
import { commitMessage, type PlannedCommit } from '../store/commit-writer.js';
import { Draft } from '../records/draft.js';
import { restoreLinked } from '../records/links/linked-writes.js';
import { activeTombstone, addTombstone, newTombstones, recordDeletions } from '../records/tombstones.js';
import { diffTrees, summarize } from '../records/tree-diff.js';
import type { Head, Tree } from '../records/tree.js';
import type { RecordSummary } from '../records/types.js';
import {
  ConfirmedDeletions,
  type MassDeletion,
  massDeletionError,
  tooMany,
  type Vanished,
  vanishedRecords,
} from './mass-deletion.js';

interface GuardedHeads {
  base: Head;
  ours: Head;
  theirs: Head;
}

/** Commits that carry out the user's choice, for the side that made the deletion. */
export type GuardVerdict = Partial<Record<MassDeletion['direction'], PlannedCommit>> & { restored: RecordSummary[] };

/** Throws when either side has made a mass deletion that nobody has decided on. */
export function guardAgainstMassDeletion(
  store: Store,
  sides: GuardedHeads,
  options: { massDeletion?: 'allow' | 'keep-records'; dryRun?: boolean },
): GuardVerdict {
  const confirmed = new ConfirmedDeletions(store);
  const deletions = findMassDeletions(sides, confirmed);
  if (deletions.length === 0) return { restored: [] };
  if (options.massDeletion === undefined) {
    const error = massDeletionError(store, deletions);
    if (store.options.stopsMassDeletion) throw error;
    store.notify({
      level: 'warning',
      message: `Going on with a mass deletion, as the settings ask. ${error.message}`,
      hint: '`sl restore ID...` brings records back.',
    });
  }
  const verdict: GuardVerdict = { restored: [] };
  for (const { direction, records, from } of deletions) {
    const tree = verdict[direction]?.tree ?? (direction === 'outgoing' ? sides.ours : sides.theirs).tree;
    const isKept = options.massDeletion === 'keep-records';
    if (!isKept && direction === 'outgoing' && !options.dryRun) confirmed.add(records);
    const planned = isKept ? restore(store, from, tree, records) : confirm(store, tree, records);
    if (planned.tree !== tree) verdict[direction] = planned;
    if (isKept) verdict.restored = [...verdict.restored, ...records.map(asRestored)];
  }
  return verdict;
}

function findMassDeletions(
  { base, ours, theirs }: GuardedHeads,
  confirmed: ConfirmedDeletions,
): (MassDeletion & { from: Tree })[] {
  const isStillIn = ({ tree }: Head, { table, placed }: Vanished): boolean =>
    tree.find(table, placed.row.id, placed.path) !== undefined;
  const outgoing = vanishedRecords(base.tree, ours.tree).filter(
    (record) => !confirmed.has(record) && isStillIn(theirs, record),
  );
  // A tombstone shows that the deletion passed this guard on another clone.
  const incoming = vanishedRecords(base.tree, theirs.tree).filter(
    (record) => !activeTombstone(theirs.tree, record.table, record.placed.row.id) && isStillIn(ours, record),
  );
  // Both sides may have taken in the same tracked file by themselves, so what we deleted need not be in the base.
  const unbased = newTombstones(diffTrees(base.tree, ours.tree)).flatMap(({ table, record_id: id, file, restored }) => {
    const placed = restored || base.tree.find(table, id, file) ? undefined : theirs.tree.find(table, id, file);
    return placed && !confirmed.has({ table, placed }) ? { table, placed } : [];
  });
  const judge = (direction: MassDeletion['direction'], from: Tree, vanished: Vanished[]) => {
    const { commit } = direction === 'outgoing' ? ours : theirs;
    return { direction, from, records: tooMany(from, vanished), range: commitsBetween(base.commit, commit) };
  };
  return [
    judge('outgoing', base.tree, outgoing),
    judge('outgoing', theirs.tree, unbased),
    judge('incoming', base.tree, incoming),
  ].filter(({ records }) => records.length > 0);
}

function restore(store: Store, from: Tree, tree: Tree, records: Vanished[]): PlannedCommit {
  const draft = new Draft(tree);
  restoreLinked(draft, from, records);
  recordDeletions(draft, store.identity.actor, 'command');
  return {
    tree: draft.toTree(),
    message: commitMessage(`Keep ${records.length} records that a mass deletion removed`),
  };
}

function asRestored({ table, placed }: Vanished): RecordSummary {
  return summarize({ table, id: placed.row.id, before: undefined, after: placed });
}

function confirm(store: Store, tree: Tree, records: Vanished[]): PlannedCommit {
  const draft = new Draft(tree);
  for (const { table, placed } of records) {
    if (!activeTombstone(tree, table, placed.row.id))
      addTombstone(draft, table, placed, { deleted_by: store.identity.actor(), via: 'command' });
  }
  return { tree: draft.toTree(), message: commitMessage(`Confirm the deletion of ${records.length} records`) };
}
