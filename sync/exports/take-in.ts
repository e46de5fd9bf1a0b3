import { join } from 'node:path';
import type { Row } from '../../merge/codec/row.js';
import { sameRow } from '../../merge/equality.js';
import { areDistinct } from '../../merge/id-clash.js';
import { statOf } from '../disk/files.js';
import { readRef } from '../git/refs.js';
import { commitsBetween, RecordHistory } from '../history/record-history.js';
import type { Ledger } from '../ledger.js';
import { duplicateConflict, storeConflictOnce } from '../store/conflicts.js';
import type { Draft } from '../store/draft.js';
import { relinkRevived } from '../store/revived.js';
import { activeTombstone, compareWithDeleted, findTombstone } from '../store/tombstones.js';
import { listChanges, nameChanges } from '../store/tree-diff.js';
import type { Head } from '../store/tree.js';
import type { StoredConflict } from '../types.js';
import { backUp } from './backup.js';
import { classify } from './classify.js';
import { type EditTarget, type ReadExport, takeEdits } from './edits.js';
import type { ChangedExport } from './scan.js';
import { SNAPSHOT_TRAILER, takeSnapshot } from './snapshot.js';
import type { ExportState } from './state.js';
import { trackedVersions } from './tracked.js';

interface Target {
  ledger: Ledger;
  state: ExportState;
  head: Head;
  draft: Draft;
}

type Context = Target & EditTarget;

/** Puts what changed in the exports into a draft. */
export function takeIn(
  target: Target,
  changed: ChangedExport[],
): { subject: string; trailer: string; conflicts: StoredConflict[] } {
  const { ledger, head, draft } = target;
  const history = new RecordHistory(
    ledger,
    commitsBetween(undefined, head.commit),
    changed.map(({ path }) => path),
  );
  const context: Context = { ...target, history, findings: [], conflicts: [] };
  const files = withMoves(readAll(context, changed));
  for (const file of files) {
    const ignored = takeSnapshot(
      { draft, table: head.tree.define(file.table), history, conflicts: context.findings },
      file.path,
      file.snapshot,
    );
    if (file.kind === 'old-copy' || (file.kind === 'first-seen' && ignored > 0 && !file.tracked))
      keepOldCopy(context, file);
    logDuplicates(context, file);
  }
  for (const table of new Set(files.map((file) => file.table)))
    takeEdits(
      context,
      table,
      files.filter((file) => file.table === table),
    );
  for (const file of files) warnOfMisplaced(context, file);
  const conflicts = [
    ...context.conflicts,
    ...[...context.findings, ...relinkRevived(draft)].flatMap((finding) => storeConflictOnce(draft, finding)),
  ];
  if (conflicts.length > 0) {
    const ids = [...new Set(conflicts.map((conflict) => conflict.record_id))];
    ledger.notify({
      level: 'warning',
      message: `The exports disagreed with the ledger about ${ids.slice(0, 5).join(', ')}${ids.length > 5 ? ' and more' : ''}. Both versions are stored.`,
      hint: 'Run `sl conflicts list`.',
    });
  }
  const isSnapshot = files.every(({ edits }) => edits.length === 0);
  const subject = `Take in ${isSnapshot ? '' : 'edits to '}${nameChanges(listChanges(draft.changes)) || 'conflicting values'}`;
  return { subject, trailer: isSnapshot ? SNAPSHOT_TRAILER : '', conflicts };
}

function readAll(context: Context, changed: ChangedExport[]): ReadExport[] {
  const { ledger, state, head } = context;
  const tracked = trackedVersions(
    ledger.repo,
    changed.map(({ path }) => path),
  );
  const indexTime = statOf(join(ledger.repo.gitDir, 'index'))?.mtimeNs ?? 0n;
  ledger.blobs.preload([...tracked.values()].flat());
  return changed.flatMap((file) => {
    const versions = tracked.get(file.path) ?? [];
    const exportTime = BigInt(state.entries.get(file.path)?.stat.split(':')[1] ?? 0);
    const reading = classify(file, {
      table: head.tree.define(file.table),
      tracked: versions.map((entry) => ledger.blobs.file(entry)),
      hasGitRun: indexTime >= exportTime,
      isDeleted: (row) => isStaleCopy(context, file.table, row),
    });
    file.tracked = reading.kind === 'as-tracked' ? 'clean' : versions.length > 0 ? 'modified' : undefined;
    return file.oid === head.tree.entries.get(file.path)?.oid ? [] : [{ ...file, ...reading }];
  });
}

/** A line that left one export for a new one has moved, though the rest of that new file is a snapshot. */
function withMoves(files: ReadExport[]): ReadExport[] {
  const removed = new Set(
    files.flatMap(({ table, edits }) => edits.flatMap(({ id, after }) => (after ? [] : `${table}/${id}`))),
  );
  return files.map((file) => {
    if (file.kind !== 'first-seen' || removed.size === 0) return file;
    const hasMoved = (row: Row): boolean => removed.has(`${file.table}/${row.id}`);
    const moves = file.snapshot.filter(hasMoved).map((row) => ({ id: row.id, before: undefined, after: row }));
    return { ...file, snapshot: file.snapshot.filter((row) => !hasMoved(row)), edits: [...moves, ...file.edits] };
  });
}

/** Putting back a line that was removed by hand undoes that, for as long as nobody else has heard of it. */
function isStaleCopy({ ledger, draft }: Context, table: string, row: Row): boolean {
  const tombstone = activeTombstone(draft, table, row.id);
  if (!tombstone || compareWithDeleted(row.value, tombstone) !== 'deleted') return false;
  if (tombstone.via !== 'export') return true;
  const remote = ledger.remote();
  return (
    findTombstone(ledger.treeAt(remote && readRef(ledger.repo, remote.syncedRef)), table, row.id)?.deleted_at ===
    tombstone.deleted_at
  );
}

function keepOldCopy({ ledger, state }: Context, { path, bytes }: ReadExport): void {
  const backup = state.isInMemory ? '' : ` A backup is in ${backUp(ledger.repo, path, bytes)}.`;
  const message = `${path} is an old copy: it holds records that the ledger has since changed or deleted. Only what is new or newer was taken in.${backup}`;
  ledger.notify({ level: 'warning', message, hint: 'To go back on purpose, use `sl restore ID --from REV`.' });
}

/** A renamed folder looks like this, and its file is about to lose those lines. */
function warnOfMisplaced({ ledger, draft }: Context, { table, path, snapshot }: ReadExport): void {
  const misplaced = snapshot.flatMap((row) => {
    const placed = draft.find(table, row.id, path);
    return placed && placed.path !== path && !areDistinct(draft.base.define(table), placed.row, row) ? placed : [];
  });
  const [first] = misplaced;
  if (!first) return;
  ledger.notify({
    level: 'warning',
    message: `${path} holds ${first.row.id}${misplaced.length > 1 ? ` and ${misplaced.length - 1} more` : ''}, which the ledger keeps in ${first.path}. A copied or renamed file moves nothing.`,
    hint: 'To move an issue, run `sl issue update ID --spec NAME`.',
  });
}

function logDuplicates({ ledger, findings }: Context, { table, path, file }: ReadExport): void {
  for (const lost of file.duplicates) {
    const kept = file.rows.get(lost.id);
    if (sameRow(lost, kept)) continue;
    ledger.notify({
      level: 'warning',
      message: `${path}:${lost.line}: ${lost.id} is in the file twice. The newest stays.`,
    });
    findings.push(duplicateConflict(table, path, lost.value, kept?.value));
  }
}
