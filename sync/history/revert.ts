import { withFields } from '../../merge/codec/json.js';
import { LedgerError } from '../../merge/error.js';
import { areDistinct } from '../../merge/id-clash.js';
import { mergeChanges } from '../../merge/merge-changes.js';
import type { Change } from '../../merge/table.js';
import type { Conflict } from '../../merge/types.js';
import { isMerge, listCommits } from '../git/commits.js';
import type { Ledger } from '../ledger/ledger.js';
import { BOOKKEEPING } from '../records/bookkeeping.js';
import { storeConflict } from '../records/conflicts/conflicts.js';
import type { Draft } from '../records/draft.js';
import { deleteLinked, refuseNewCycles } from '../records/links/linked-writes.js';
import { diffTrees, listChanges, summarize } from '../records/tree-diff.js';
import { mentionsIn } from '../records/tree.js';
import type { RevertResult } from './types.js';
import { attributeToActor } from '../store/conflict-authors.js';
import { mergesDataBranch } from '../store/versions/merge-versions.js';
import { subjectOf } from '../store/versions/sources.js';
import { stampReturned } from './restore.js';
import { resolveRevision } from './revision.js';

/** Undoes one commit. Where a later edit changed the same value, that edit stays and a conflict is stored. */
export function revert(ledger: Ledger, revision: string): Promise<RevertResult> {
  return ledger.locked(
    (transaction) =>
      transaction.write((draft) => {
        const oid = resolveRevision(ledger.store, transaction.head, revision);
        const [commit] = listCommits(ledger.store.repo, ['--max-count=1', oid]);
        if (commit && isMerge(commit) && !mergesDataBranch(commit)) throw notRevertible(oid);
        const backwards = [...diffTrees(ledger.store.treeAt(oid), ledger.store.treeAt(commit?.parents[0]))].filter(
          ([table]) => !BOOKKEEPING.has(table),
        );
        const clashes = backwards.flatMap(([table, changes]) => applyBackwards(draft, table, changes));
        const conflicts = attributeToActor(ledger.store, transaction.head, clashes).map((conflict) =>
          storeConflict(draft, conflict),
        );
        stampReturned(draft);
        refuseNewCycles(draft);
        const subject = `Revert ${oid.slice(0, 8)}: ${subjectOf(commit?.message ?? '')}`;
        return { subject, value: { reverted: oid, changes: listChanges(draft.changes).map(summarize), conflicts } };
      }),
    { purpose: 'write' },
  );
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
