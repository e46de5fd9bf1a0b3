import { sameRow } from '../../merge/equality.js';
import { areDistinct } from '../../merge/id-clash.js';
import { compareAge } from '../../merge/instant.js';
import { mergeChanges } from '../../merge/merge-changes.js';
import type { Change, Placed } from '../../merge/table.js';
import type { Conflict } from '../../merge/types.js';
import type { RecordHistory } from '../history/record-history.js';
import type { Ledger } from '../ledger.js';
import { storeConflict } from '../store/conflicts.js';
import type { Draft } from '../store/draft.js';
import { activeTombstone, compareWithDeleted } from '../store/tombstones.js';
import { mentionsIn } from '../store/tree.js';
import type { StoredConflict } from '../types.js';
import type { Reading, RowEdit } from './classify.js';
import type { ChangedExport } from './scan.js';
import { revival } from './snapshot.js';

export interface EditTarget {
  ledger: Ledger;
  draft: Draft;
  history: RecordHistory;
  /** Conflicts that reading the same file again would find again. */
  findings: Conflict[];
  conflicts: StoredConflict[];
}

export type ReadExport = ChangedExport & Reading;

/** File by file, so that two files can't both add one id; and deletions last, so that a move is none. */
export function takeEdits(target: EditTarget, table: string, files: ReadExport[]): void {
  const removed = new Map<string, Placed>();
  for (const { path, edits } of files)
    for (const { id, before, after } of edits) if (before && !after) removed.set(id, { path, row: before });
  for (const file of files) {
    const changes = file.edits.flatMap((edit) => {
      const change = toChange(target, file, edit, removed);
      return change ? [[edit.id, change] as const] : [];
    });
    mergeIn(target, table, files, new Map(changes));
  }
  mergeIn(target, table, files, new Map([...removed].map(([id, before]) => [id, { before, after: undefined }])));
}

function toChange(
  target: EditTarget,
  { table, path }: ReadExport,
  edit: RowEdit,
  removed: Map<string, Placed>,
): Change | undefined {
  if (!edit.after) return undefined;
  const { draft, history } = target;
  const [row, after] = [edit.after, { path, row: edit.after }];
  const isSame = (other: Placed | undefined): other is Placed =>
    other !== undefined && !areDistinct(draft.base.define(table), other.row, row);
  const current = draft.find(table, edit.id, path);
  const movedFrom = removed.get(edit.id);
  if (isSame(movedFrom)) removed.delete(edit.id);
  const before = edit.before
    ? { path, row: edit.before }
    : [movedFrom, current?.path === path ? undefined : current].find(isSame);
  // `git stash pop` brings back a version that the ledger has had, and has moved on from.
  const isBehind = current && compareAge(row.value, current.row.value) < 0;
  if (isBehind && history.versions(table, edit.id, current.path).some((version) => sameRow(version.after?.row, row)))
    return undefined;
  const tombstone = before || current ? undefined : activeTombstone(draft, table, edit.id);
  if (tombstone && compareWithDeleted(row.value, tombstone) === 'edited-since')
    target.findings.push(revival(table, after));
  // An older copy from another file can't be a change to the current record, so the two merge as equals.
  return { before: before === current && isBehind ? undefined : before, after };
}

function mergeIn(
  { ledger, draft, conflicts }: EditTarget,
  table: string,
  files: ReadExport[],
  changes: Map<string, Change>,
): void {
  const result = mergeChanges({
    table: draft.base.define(table),
    changes,
    theirs: draft.finder(table),
    mentioning: mentionsIn(table, draft),
    base: (id, near) => {
      const file = files.find((candidate) => candidate.file.rows.has(id));
      const row = file?.file.rows.get(id);
      return file && row ? { path: file.path, row } : draft.find(table, id, near);
    },
    strategy: ledger.options.strategy,
  });
  for (const [id, placed] of result.writes) draft.set(table, id, placed, (placed ?? changes.get(id)?.before)?.path);
  for (const conflict of result.conflicts) conflicts.push(storeConflict(draft, conflict));
  for (const { from, to } of result.renamed)
    ledger.notify({
      level: 'warning',
      message: `Another record has the id ${from}, so the one in the export is now ${to}.`,
    });
}
