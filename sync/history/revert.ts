import { withFields } from '../../merge/codec/json.js';
import { LedgerError } from '../../merge/error.js';
import { areDistinct } from '../../merge/id-clash.js';
import { mergeChanges } from '../../merge/merge-changes.js';
import type { Change } from '../../merge/table.js';
import type { Conflict } from '../../merge/types.js';
import { commonBase } from '../combine/common-base.js';
import { exactRange, isMerge, listCommits } from '../git/commits.js';
import { readRef } from '../git/refs.js';
import { tooMany } from '../guards/mass-deletion.js';
import type { Ledger } from '../ledger/ledger.js';
import { BOOKKEEPING } from '../records/bookkeeping.js';
import { storeConflict } from '../records/conflicts/conflicts.js';
import type { Draft } from '../records/draft.js';
import { deleteLinked, refuseNewCycles } from '../records/links/linked-writes.js';
import { type Changes, diffTrees, listChanges, summarize } from '../records/tree-diff.js';
import { type Head, mentionsIn } from '../records/tree.js';
import type { RevertResult, TakenBack } from './types.js';
import { attributeToActor } from '../store/conflict-authors.js';
import { mergesDataBranch } from '../store/versions/merge-versions.js';
import type { Store } from '../store/store.js';
import { commitsBetween } from '../store/versions/record-history.js';
import { subjectOf } from '../store/versions/sources.js';
import { type CompleteDraft, stampReturned } from './restore.js';
import { resolveRevision } from './revision.js';

/** Undoes one commit, or those of a range `A..B`, in one commit. */
export function revert(ledger: Ledger, revision: string, complete?: CompleteDraft): Promise<RevertResult> {
  const { store } = ledger;
  return ledger.locked(
    (transaction) =>
      transaction.write((draft) => {
        const { head } = transaction;
        const find = revision.includes('..') ? findRange : findCommit;
        const { before, after, commits, name } = find(store, head, revision);
        const backwards = diffTrees(store.treeAt(after), store.treeAt(before));
        const value = { reverted: after, commits, ...takeBack(store, head, draft, backwards) };
        complete?.(store, draft);
        return { subject: `Revert ${name}`, value };
      }),
    { purpose: 'write' },
  );
}

/** Applies a backward diff to users' records. Where a later edit changed the same value, it stays and a conflict is stored. */
export function takeBack(store: Store, head: Head, draft: Draft, backwards: Changes): TakenBack {
  const clashes = [...backwards].flatMap(([table, changes]) =>
    BOOKKEEPING.has(table) ? [] : applyBackwards(draft, table, changes),
  );
  const conflicts = attributeToActor(store, head, clashes).map((conflict) => storeConflict(draft, conflict));
  stampReturned(draft);
  refuseNewCycles(draft);
  warnOfMassDeletion(store, draft);
  return { changes: listChanges(draft.changes).map(summarize), conflicts };
}

/** The commits to undo, and the states around them. */
interface Span {
  before: string | undefined;
  after: string;
  commits: string[];
  name: string;
}

function findCommit(store: Store, head: Head, revision: string): Span {
  const oid = resolveRevision(store, head, revision);
  const [commit] = listCommits(store.repo, ['--max-count=1', oid]);
  if (commit && isMerge(commit) && !mergesDataBranch(commit)) throw notRevertible(oid);
  const name = `${oid.slice(0, 8)}: ${subjectOf(commit?.message ?? '')}`;
  return { before: commit?.parents[0], after: oid, commits: [oid], name };
}

/** As in git, `A..B` is what B has and A lacks, and a side that is left out is HEAD. */
function findRange(store: Store, head: Head, range: string): Span {
  const [first = '', last = '', ...more] = range.split('..').map((side) => side.trim() || 'HEAD');
  if (more.length > 0 || range.includes('...'))
    throw new LedgerError('USAGE', `"${range}" is not a range.`, 'Write it as A..B: the commits after A, up to B.');
  const [from, after] = [resolveRevision(store, head, first), resolveRevision(store, head, last)];
  const commits = listCommits(store.repo, exactRange(store.repo, commitsBetween(from, after))).map(({ oid }) => oid);
  if (commits.length === 0) {
    const hint = 'A..B is the commits after A, up to B, so name the older one first. `sl log` lists them.';
    throw new LedgerError('INVALID_INPUT', `The range ${range.trim()} has no commits.`, hint);
  }
  const name = `${from.slice(0, 8)}..${after.slice(0, 8)}: ${commits.length} ${commits.length === 1 ? 'commit' : 'commits'}`;
  return { before: commonBase(store, from, after), after, commits, name };
}

/** Taking back a published import deletes teammates' records too, so the sync's guard still applies. */
function warnOfMassDeletion(store: Store, draft: Draft): void {
  const deleted = listChanges(draft.changes).flatMap(({ table, before, after }) =>
    before && !after ? { table, placed: before } : [],
  );
  const remote = deleted.length > 0 && store.options.stopsMassDeletion ? store.remote() : undefined;
  if (!remote) return;
  const published = store.treeAt(readRef(store.repo, remote.syncedRef));
  const lost = deleted.filter(({ table, placed }) => published.find(table, placed.row.id, placed.path));
  const { length } = tooMany(published, lost);
  if (length === 0) return;
  store.notify({
    level: 'warning',
    message: `This deletes ${length} published records, so the next sync will stop and ask.`,
    hint: '`sl sync --allow-mass-delete` deletes them for everyone, and `sl sync --keep-records` brings them back.',
  });
}

/** Neither side of a sync's merge is the one to undo. The merge of a data branch is undone as a whole. */
function notRevertible(oid: string): LedgerError {
  return new LedgerError(
    'INVALID_INPUT',
    `${oid.slice(0, 8)} only joins two lines of history, so it has no edit to undo.`,
    'Run `sl log` to find the commit that made the edit, and revert that one.',
  );
}

function applyBackwards(draft: Draft, table: string, changes: Map<string, Change>): Conflict[] {
  const find = draft.base.finder(table);
  const definition = draft.base.define(table);
  // A later deletion is a later edit too. If this commit retitled A and a later one deleted it, A stays deleted.
  const stillApplies = ([id, { before }]: [string, Change]): boolean => {
    if (!before) return true;
    const current = find(id, before.path);
    return current !== undefined && !areDistinct(definition, before.row, current.row);
  };
  const { writes, conflicts } = mergeChanges({
    table: definition,
    changes: new Map([...changes].filter(stillApplies)),
    base: find,
    theirs: find,
    mentioning: mentionsIn(table, draft.base),
    strategy: 'theirs',
  });
  const deleted: string[] = [];
  for (const [id, placed] of writes) {
    const current = find(id, placed?.path);
    if (!placed) deleted.push(id);
    else if (!current) draft.set(table, id, placed);
    else {
      const value = withFields(placed.row.value, { updated_at: current.row.value.updated_at });
      draft.update(table, current, value, placed.path);
    }
  }
  deleteLinked(draft, table, deleted);
  return conflicts.filter(({ record_id }) => record_id !== null && draft.find(table, record_id));
}
