import { sameRow } from '../../merge/equality.js';
import { LedgerError } from '../../merge/error.js';
import { compareAge } from '../../merge/instant.js';
import { RecordHistory } from '../history/record-history.js';
import type { Ledger, Remote } from '../ledger.js';
import { BOOKKEEPING, TOMBSTONES } from '../store/bookkeeping.js';
import { activeTombstone } from '../store/tombstones.js';
import { diffTrees, listChanges, listLines, summarize, type TableChange } from '../store/tree-diff.js';
import type { Tree } from '../store/tree.js';
import type { RecordSummary, RecoveryMode } from '../types.js';

export const WAYS_OUT: Record<RecoveryMode, string> = {
  merge: 'keeps everything from both sides',
  'accept-rewrite': 'takes the remote as it is now, plus your unpublished changes',
  'reset-to-remote': 'takes exactly the remote',
  'force-push': 'makes the remote exactly yours',
};

/** What we had synced that a rewritten remote lacks, holds in an older version, or holds again after its deletion. */
export function lostInRewrite(ledger: Ledger, synced: string, remote: Tree): TableChange[] {
  const before = ledger.treeAt(synced);
  const history = new RecordHistory(ledger, [synced], before.changedPaths(remote));
  return listChanges(diffTrees(before, remote), { withBookkeeping: true }).filter(
    ({ table, id, before: ours, after: theirs }) => {
      if (table === TOMBSTONES) return false;
      if (!ours)
        return (
          activeTombstone(before, table, id) !== undefined &&
          remote.find(TOMBSTONES, `${table}/${id}`)?.row.value.restored !== true
        );
      if (!theirs) return BOOKKEEPING.has(table) || !activeTombstone(remote, table, id);
      // Not every edit moves `updated_at`, so with equal times the history decides.
      const age = compareAge(theirs.row.value, ours.row.value);
      return (
        age < 0 ||
        (age === 0 && history.versions(table, id, ours.path).some(({ after }) => sameRow(after?.row, theirs.row)))
      );
    },
  );
}

export function describeLoss({ id, title, change }: RecordSummary): string {
  const what = { added: 'deleted here, back there', modified: 'older there', deleted: 'gone there' }[change];
  return `${[id, title].filter(Boolean).join('  ')}  (${what})`;
}

export function rewrittenError(
  ledger: Ledger,
  remote: Remote,
  lost: readonly TableChange[],
  isDeleted: boolean,
): LedgerError {
  const records = lost.map(summarize);
  const what = isDeleted ? 'was deleted' : 'was rewritten by a force-push';
  const losses =
    records.length > 0
      ? ` It has lost ${records.length} of the records that you had synced:${listLines(records, describeLoss, 10)}`
      : '';
  const ways = Object.entries(WAYS_OUT).map(([mode, effect]) => `\n  sl recover --${mode.padEnd(16)} ${effect}`);
  const hint = `Nothing was changed. Run \`sl recover\` to see what each way out would drop, or choose one:${ways.join('')}`;
  return new LedgerError('REMOTE_REWRITTEN', `The branch ${ledger.branch} on ${remote.name} ${what}.${losses}`, hint, {
    records,
  });
}
