// A conflict as someone needs it before deciding: what stands, and what each choice would make of that.
import { isObject, stringsOf, textOf, withFields } from '../../merge/codec/json.js';
import { LedgerError } from '../../merge/error.js';
import { editedFields } from '../../merge/equality.js';
import type { Json, Side } from '../../merge/types.js';
import { CONFLICTS, WHOLE_CONFLICTS } from '../../sync/records/bookkeeping.js';
import { isEditedSince } from '../../sync/records/conflicts/edited-since.js';
import { replacesLaterEdit } from '../../sync/records/conflicts/resolve.js';
import { rowOf } from '../../sync/records/conflicts/unique-rows.js';
import { Draft } from '../../sync/records/draft.js';
import { activeTombstone } from '../../sync/records/tombstones.js';
import type { Tree } from '../../sync/records/tree.js';
import type { StoredConflict } from '../../sync/records/types.js';
import { commitsBetween, RecordHistory } from '../../sync/store/versions/record-history.js';
import type { Project } from '../project/project.js';
import { applyDecision } from './apply.js';
import { conflictsAt } from './conflicts.js';
import type { ConflictReview, Outcome, Refusal } from './review-types.js';
import type { Selection } from './select.js';
import { currentCompanions, currentValue, recordOf, stateDigest } from './state.js';

export async function reviewConflicts(
  project: Project,
  { all = false, ...selection }: Selection & { all?: boolean },
): Promise<ConflictReview[]> {
  const head = await project.head();
  const history = new RecordHistory(project.store, commitsBetween(undefined, head.commit));
  return conflictsAt(project, head, all, selection).map((conflict) => reviewOf(head.tree, conflict, history));
}

/** Without the history, a deleted record has a title only if the conflict holds it whole. */
export function reviewOf(tree: Tree, conflict: StoredConflict, history?: RecordHistory): ConflictReview {
  const record = recordOf(tree, conflict);
  const sides = { ours: outcomeOf(tree, conflict, 'ours'), theirs: outcomeOf(tree, conflict, 'theirs') };
  const named = [conflict.record_id, ...Object.values(sides).flatMap(({ refusal }) => refusal?.ids ?? [])];
  const deletedTitles = new Map(stringsOf(named).flatMap((id) => lastTitle(tree, conflict.table, id, history)));
  const whole = [record, ...(conflict.path.length === 0 ? [conflict.ours, conflict.theirs] : [])].find(isObject);
  return {
    conflict,
    title: textOf(whole?.title ?? deletedTitles.get(conflict.record_id ?? '')),
    exists: record !== undefined,
    value: currentValue(tree, tree, conflict),
    companions: currentCompanions(tree, conflict),
    isEdited: isEditedSince(tree, conflict),
    sides,
    deletedTitles: Object.fromEntries(deletedTitles),
    digest: stateDigest(tree, conflict),
  };
}

function outcomeOf(tree: Tree, conflict: StoredConflict, side: Side): Outcome {
  const trial = new Draft(tree);
  try {
    applyDecision(trial, { conflict, resolution: side }, '');
  } catch (error) {
    if (!(error instanceof LedgerError)) throw error;
    const companions = withFields(conflict.companions?.[side] ?? {}, { [conflict.field ?? '']: undefined });
    const refusal = refusalOf(error, conflict);
    return { value: conflict[side], companions, stands: false, replacesEdit: false, refusal };
  }
  // Where two rows break a unique rule, each side is a row of its own.
  const id = conflict.kind === 'unique' ? rowOf(conflict, side)?.id : undefined;
  return {
    value: currentValue(trial, tree, { ...conflict, record_id: id ?? conflict.record_id }),
    companions: currentCompanions(trial, conflict),
    stands: !editsRecords(trial),
    replacesEdit: replacesLaterEdit(tree, conflict, side),
  };
}

function editsRecords({ changes }: Draft): boolean {
  return [...changes]
    .filter(([table]) => table !== CONFLICTS && table !== WHOLE_CONFLICTS)
    .flatMap(([, byId]) => [...byId.values()])
    .some(({ before, after }) => editedFields(before?.row.value, after?.row.value).length > 0);
}

function refusalOf({ code, message, details }: LedgerError, conflict: StoredConflict): Refusal {
  const { cycle, deleted } = (details ?? {}) as Record<string, Json | undefined>;
  if (cycle) return { cause: 'cycle', message, ids: stringsOf(cycle) };
  if (deleted) return { cause: 'deleted-link', message, ids: stringsOf(deleted) };
  if (code === 'NOT_FOUND') return { cause: 'deleted', message, ids: stringsOf(conflict.record_id) };
  return { cause: 'other', message, ids: [] };
}

function lastTitle(tree: Tree, table: string, id: string, history?: RecordHistory): [id: string, title: string][] {
  const file = activeTombstone(tree, table, id)?.file;
  const last = typeof file === 'string' ? history?.versions(table, id, file).find(({ before }) => before) : undefined;
  return last?.before && !last.before.row.fault() ? [[id, textOf(last.before.row.value.title)]] : [];
}
