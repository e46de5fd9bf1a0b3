import { sameRow } from '../../merge/equality.js';
import { areDistinct } from '../../merge/id-clash.js';
import type { Store } from '../store/store.js';
import { summarize } from '../records/tree-diff.js';
import type { Tree } from '../records/tree.js';
import type { StepOutcome } from './apply-step.js';
import { backUp } from './backup.js';
import type { Reading } from './reading.js';
import { sameRecords } from './same-records.js';
import type { ExportState } from './state.js';

interface Context {
  store: Store;
  state: ExportState;
  /** The ledger after the take-in. */
  tree: Tree;
}

const MOST_NAMED = 5;

/** Says what a take-in did that its writer may not expect. */
export function reportTakeIn(context: Context, readings: readonly Reading[], outcomes: readonly StepOutcome[]): void {
  const { notify } = context.store;
  for (const reading of readings) {
    reportDuplicates(context, reading);
    reportOldCopy(context, reading, outcomes);
    reportDoubts(context, reading);
    reportUndos(context, reading);
    reportKeptRecords(context, reading, outcomes);
    reportMisplaced(context, reading);
    reportUndecodable(context, reading, outcomes);
  }
  for (const { from, to } of outcomes.flatMap(({ renamed }) => renamed))
    notify({ level: 'warning', message: `Another record has the id ${from}, so the one in the export is now ${to}.` });
  reportDeletions(context, outcomes);
  const contested = new Set(outcomes.flatMap(({ conflicts }) => conflicts.flatMap(({ record_id }) => record_id ?? [])));
  if (contested.size > 0)
    notify({
      level: 'warning',
      message: `The exports disagreed with the ledger about ${nameSome([...contested])}. Both versions are stored.`,
      hint: 'Run `sl conflicts list`.',
    });
}

function reportDeletions({ store }: Context, outcomes: readonly StepOutcome[]): void {
  const deleted = outcomes.flatMap(({ changes }) => changes.filter(({ after }) => !after).map(summarize));
  const [first] = deleted;
  if (!first) return;
  const message =
    deleted.length === 1
      ? `Deleted ${`${first.id} ${first.title}`.trim()}, since its line was removed from the export.`
      : `Deleted ${nameSome(deleted.map(({ id }) => id))}, since their lines were removed from the exports.`;
  store.notify({ level: 'warning', message, hint: `\`sl restore ${first.id}\` brings it back.` });
}

/** Git keeps its own versions. Any other old copy is about to be written over, so it is saved first. */
function reportOldCopy({ store, state, tree }: Context, reading: Reading, outcomes: readonly StepOutcome[]): void {
  const { path, shownAs, base, bytes, file, edits, tracked } = reading;
  if (base === 'git' || tracked === 'clean') return;
  const hasOldRows = outcomes.some(
    ({ step, leftOut }) => step.source !== 'git' && leftOut.some((placed) => placed.path === path),
  );
  const isRewind = base === 'older' && edits.length === 0 && !sameRecords(file, tree.file(path));
  if (!hasOldRows && !isRewind) return;
  const backup = state.isInMemory ? '' : ` A backup is in ${backUp(store.repo, path, bytes)}.`;
  const outcome = isRewind ? 'Nothing in the ledger was changed.' : 'Only what is new in it was taken in.';
  store.notify({
    level: 'warning',
    message: `${shownAs} is an old copy: the ledger has moved on since. ${outcome}${backup}`,
    hint: 'To go back on purpose, use `sl restore ID --from REV`.',
  });
}

function reportDoubts({ store }: Context, { shownAs, doubtful }: Reading): void {
  if (doubtful.length === 0) return;
  store.notify({
    level: 'warning',
    message: `${shownAs} seems to be saved from an older copy, so the earlier values in ${nameSome(doubtful)} were not taken in.`,
    hint: 'If you meant to set them back, edit the file again.',
  });
}

/** Beside other edits, an undo may also be an editor's save of the copy from just before. */
function reportUndos({ store }: Context, { shownAs, edits }: Reading): void {
  const undone = edits.filter(({ isUndo }) => isUndo).map(({ id }) => id);
  if (undone.length === 0 || undone.length === edits.length) return;
  store.notify({
    level: 'warning',
    message: `${shownAs} sets back what was last typed into ${nameSome(undone)}.`,
    hint: `If an editor saved an older copy, \`sl log ${undone[0]}\` shows the values.`,
  });
}

/** Switching branches takes lines away all the time, so of git's versions only a commit that removed one is news. */
function reportKeptRecords({ store, tree }: Context, reading: Reading, outcomes: readonly StepOutcome[]): void {
  const { path, shownAs, table, base, missing } = reading;
  const removedByCommits = outcomes
    .flatMap(({ step }) => step.removed ?? [])
    .flatMap((placed) => (placed.path === path ? placed.row.id : []));
  const ids = new Set([...(base === 'git' ? [] : missing), ...removedByCommits]);
  const kept = [...ids].filter((id) => tree.find(table, id, path)?.path === path);
  if (kept.length === 0) return;
  store.notify({
    level: 'warning',
    message: `${shownAs} lacks ${nameSome(kept)}. The ledger keeps ${kept.length === 1 ? 'it' : 'them'}, since that may be no deletion.`,
    hint: `To delete one, run \`${store.schema.deleteCommand(table)} ID\`.`,
  });
}

/** A renamed folder looks like this, and its file is about to lose those lines. */
function reportMisplaced({ store, tree }: Context, { table, path, shownAs, file, base }: Reading): void {
  if (base !== 'none') return;
  const misplaced = [...file.rows.values()].flatMap((row) => {
    const placed = tree.find(table, row.id, path);
    return placed && placed.path !== path && !areDistinct(tree.define(table), placed.row, row) ? placed : [];
  });
  const [first] = misplaced;
  if (!first) return;
  const more = misplaced.length > 1 ? ` and ${misplaced.length - 1} more` : '';
  store.notify({
    level: 'warning',
    message: `${shownAs} holds ${first.row.id}${more}, which the ledger keeps in ${store.schema.exportPath(first.path)}. A copied or renamed file moves nothing.`,
    hint: 'To move an issue, run `sl issue update ID --spec NAME`.',
  });
}

/** Only rows that were judged are looked at, so that no command parses more for it, and a branch switch is quiet. */
function reportUndecodable({ store }: Context, reading: Reading, outcomes: readonly StepOutcome[]): void {
  const { path, table, file, shownAs } = reading;
  const judged = outcomes.flatMap(({ step }) => step.edits).filter(({ after }) => after?.path === path);
  const rows = [...new Set(judged.map(({ id }) => id))].flatMap((id) => file.rows.get(id) ?? []);
  const ids = rows.filter((row) => store.schema.isDroppedByOthers(table, row)).map(({ id }) => id);
  if (ids.length === 0) return;
  store.notify({
    level: 'warning',
    message: `${shownAs}: SpecLedger's Go program can't read the line of ${nameSome(ids)}, and would drop it.`,
    hint: 'The ledger keeps it. `sl doctor` says what is wrong.',
  });
}

function reportDuplicates({ store }: Context, { shownAs, file }: Reading): void {
  for (const lost of file.duplicates) {
    if (sameRow(lost, file.rows.get(lost.id))) continue;
    store.notify({
      level: 'warning',
      message: `${shownAs}:${lost.line}: ${lost.id} is in the file twice. The newest stays.`,
    });
  }
}

function nameSome(ids: readonly string[]): string {
  const rest = ids.length - MOST_NAMED;
  return ids.slice(0, MOST_NAMED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}
