import { fieldOf } from '../../merge/codec/json.js';
import { editedFields, sameRow, sameValue } from '../../merge/equality.js';
import { LedgerError } from '../../merge/error.js';
import { compareAge } from '../../merge/instant.js';
import { mergeRecord } from '../../merge/record.js';
import type { Placed, TableDefinition } from '../../merge/table.js';
import type { Side } from '../../merge/types.js';
import { commitsBetween, RecordHistory } from '../history/record-history.js';
import type { Ledger, Remote } from '../ledger.js';
import { TOMBSTONES } from '../store/bookkeeping.js';
import { activeTombstone, compareWithDeleted, findTombstone } from '../store/tombstones.js';
import { diffTrees, listChanges, listLines, summarize, type TableChange } from '../store/tree-diff.js';
import type { Head } from '../store/tree.js';
import type { RecordSummary, RecoveryMode } from '../types.js';

export const WAYS_OUT: Record<RecoveryMode, string> = {
  merge: 'keeps everything from both sides',
  'accept-rewrite': 'takes the remote as it is now, plus your unpublished changes',
  'reset-to-remote': 'takes exactly the remote',
  'force-push': 'makes the remote exactly yours',
};

/** What we had synced that a rewritten remote lacks, holds without our edits, or holds again after its deletion. */
export function lostInRewrite(ledger: Ledger, synced: string, remote: Head): TableChange[] {
  const before = ledger.treeAt(synced);
  const historyOf = (tip: string | undefined): RecordHistory =>
    new RecordHistory(ledger, commitsBetween(undefined, tip), before.changedPaths(remote.tree));
  const histories = { ours: historyOf(synced), theirs: historyOf(remote.commit) };
  return listChanges(diffTrees(before, remote.tree), { withBookkeeping: true }).filter(
    ({ table, id, before: ours, after: theirs }) => {
      if (table === TOMBSTONES) return false;
      if (!ours)
        return activeTombstone(before, table, id) !== undefined && !findTombstone(remote.tree, table, id)?.restored;
      const tombstone = theirs ? undefined : activeTombstone(remote.tree, table, id);
      if (!theirs && !tombstone) return true;
      const paths = [ours.path, theirs?.path ?? tombstone?.file ?? ours.path];
      const versions = (history: RecordHistory): Placed[] =>
        history.versions(table, id, ...paths).flatMap(({ after }) => after ?? []);
      const last = theirs ?? versions(histories.theirs)[0];
      if (!last) return tombstone !== undefined && compareWithDeleted(ours.row.value, tombstone) === 'edited-since';
      return lacksOurEdits(before.define(table), ours, last, {
        ours: versions(histories.ours),
        theirs: versions(histories.theirs),
      });
    },
  );
}

/**
 * A newer time proves nothing: after a rewind, someone who never saw our edit may have edited the same record.
 * So the versions on both sides decide, and after a squash, which leaves none, a value that has gone back does.
 */
function lacksOurEdits(
  table: TableDefinition,
  ours: Placed,
  theirs: Placed,
  versions: Record<Side, Placed[]>,
): boolean {
  const base = versions.ours.find((version) => versions.theirs.some(({ row }) => sameRow(version.row, row)));
  if (base) {
    const { result, conflicts } = mergeRecord(table, { base, ours, theirs }, 'theirs');
    return conflicts.length > 0 || editedFields(result?.row.value, theirs.row.value).length > 0;
  }
  const hasGoneBack = (field: string): boolean =>
    versions.ours.some(({ row }) => sameValue(fieldOf(row.value, field), fieldOf(theirs.row.value, field)));
  return (
    compareAge(theirs.row.value, ours.row.value) < 0 || editedFields(ours.row.value, theirs.row.value).some(hasGoneBack)
  );
}

export function describeLoss({ id, title, change }: RecordSummary): string {
  const what = { added: 'deleted here, back there', modified: 'lacks edits there', deleted: 'gone there' }[change];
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
      ? ` It has lost what you had synced of these records:${listLines(records, describeLoss, 10)}`
      : '';
  const ways = Object.entries(WAYS_OUT).map(([mode, effect]) => `\n  sl recover --${mode.padEnd(16)} ${effect}`);
  const hint = `Nothing was changed. Run \`sl recover\` to see what each way out would drop, or choose one:${ways.join('')}`;
  return new LedgerError('REMOTE_REWRITTEN', `The branch ${ledger.branch} on ${remote.name} ${what}.${losses}`, hint, {
    records,
  });
}
