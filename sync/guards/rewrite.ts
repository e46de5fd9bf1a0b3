import { Row } from '../../merge/codec/row.js';
import { editedFields } from '../../merge/equality.js';
import { LedgerError } from '../../merge/error.js';
import { areDistinct } from '../../merge/id-clash.js';
import { compareAge } from '../../merge/instant.js';
import { mergeRecord } from '../../merge/record.js';
import type { Placed, TableDefinition } from '../../merge/table.js';
import type { Store, Remote } from '../store/store.js';
import { TOMBSTONES } from '../records/bookkeeping.js';
import { activeTombstone, compareWithDeleted, findTombstone, isRestoredFrom } from '../records/tombstones.js';
import { diffTrees, listChanges, listLines, summarize, type TableChange } from '../records/tree-diff.js';
import type { RecordSummary } from '../records/types.js';
import { WAYS_OUT } from './types.js';
import { type RecordPast, recordPast, replacedFiles, type RewrittenSides } from './rewritten-sides.js';
import { deletionOn } from '../combine/shared-past.js';
import { FILE_TABLE } from '../combine/unknown-files.js';

/** What we had synced that a rewritten remote lacks, holds without our edits, or holds again after its deletion. */
export function lostInRewrite(sides: RewrittenSides): TableChange[] {
  const records = listChanges(diffTrees(sides.ours, sides.theirs), { withBookkeeping: true }).filter(
    (change) => change.table !== TOMBSTONES && isLost(sides, change),
  );
  const files = replacedFiles(sides).flatMap(({ path, isLost: isGoneOrRewound }) => {
    const file = { path, row: Row.of({ id: path }) };
    const after = sides.theirs.entries.has(path) ? file : undefined;
    return isGoneOrRewound ? { table: FILE_TABLE, id: path, before: file, after } : [];
  });
  return [...records, ...files];
}

function isLost(sides: RewrittenSides, { table, id, before: ours, after: theirs }: TableChange): boolean {
  if (!ours) return theirs !== undefined && undoesDeletion(sides, table, theirs);
  const tombstone = theirs ? undefined : activeTombstone(sides.theirs, table, id);
  if (!theirs && !tombstone) return true;
  const definition = sides.ours.define(table);
  const past = recordPast(sides, table, ours, theirs?.path ?? tombstone?.file ?? ours.path);
  const last = theirs && !areDistinct(definition, ours.row, theirs.row) ? theirs : past.theirs[0];
  if (last) return lacksOurEdits(definition, ours, last, past);
  const deletion = deletionOn(sides, 'theirs', table, ours.row.value);
  return !deletion || compareWithDeleted(ours.row.value, deletion) === 'edited-since';
}

function undoesDeletion(sides: RewrittenSides, table: string, { row }: Placed): boolean {
  const deletion = deletionOn(sides, 'ours', table, row.value);
  if (deletion) return !isRestoredFrom(sides.theirs, row.value, deletion);
  return (
    activeTombstone(sides.ours, table, row.id) !== undefined && !findTombstone(sides.theirs, table, row.id)?.restored
  );
}

/**
 * A newer time proves nothing: after a rewind, someone who never saw our edit may have edited the same record.
 * So the versions on both sides decide. After a squash, which leaves none, only an older time does.
 */
function lacksOurEdits(table: TableDefinition, ours: Placed, theirs: Placed, { common }: RecordPast): boolean {
  if (!common) return compareAge(theirs.row.value, ours.row.value) < 0;
  const { result, conflicts } = mergeRecord(table, { base: common, ours, theirs }, 'theirs');
  return conflicts.length > 0 || editedFields(result?.row.value, theirs.row.value).length > 0;
}

function describeLoss({ id, title, change }: RecordSummary): string {
  const what = { added: 'deleted here, back there', modified: 'lacks edits there', deleted: 'gone there' }[change];
  return `${[id, title].filter(Boolean).join('  ')}  (${what})`;
}

export function rewrittenError(
  store: Store,
  remote: Remote,
  lost: readonly TableChange[],
  isDeleted: boolean,
): LedgerError {
  const records = lost.map(summarize);
  const what = isDeleted ? 'was deleted' : 'was rewritten by a force-push';
  const losses =
    records.length > 0 ? ` It has lost what you had synced of these:${listLines(records, describeLoss, 10)}` : '';
  const ways = Object.entries(WAYS_OUT).map(([mode, effect]) => `\n  sl recover --${mode.padEnd(16)} ${effect}`);
  const hint = `Nothing was changed. Run \`sl recover\` to see what each way out would drop, or choose one:${ways.join('')}`;
  return new LedgerError('REMOTE_REWRITTEN', `The branch ${store.branch} on ${remote.name} ${what}.${losses}`, hint, {
    records,
  });
}
