// Reviewing and resolving the conflicts that merges have stored. Each holds both values, so either can still win.
import { textOf, withFields } from '../../merge/codec/json.js';
import { LedgerError } from '../../merge/error.js';
import type { Placed } from '../../merge/table.js';
import type { Json, JsonRecord } from '../../merge/types.js';
import { readRef } from '../../sync/git/refs.js';
import { attributeUnnamed } from '../../sync/store/conflict-authors.js';
import { valueAt } from '../../sync/records/conflicts/conflict-values.js';
import { listConflicts, unreviewedConflicts, wholeConflict } from '../../sync/records/conflicts/conflicts.js';
import type { Draft } from '../../sync/records/draft.js';
import { isEditedSince } from '../../sync/records/conflicts/edited-since.js';
import { unlinkDeleted } from '../../sync/records/links/linked-writes.js';
import { pickById } from '../../sync/records/pick.js';
import { replacesLaterEdit, resolveConflict } from '../../sync/records/conflicts/resolve.js';
import { listLines } from '../../sync/records/tree-diff.js';
import type { Head, Tree } from '../../sync/records/tree.js';
import type { StoredConflict } from '../../sync/records/types.js';
import { validateChanges } from '../issues/rules/fields.js';
import { notFound } from '../text/errors.js';
import type { ResolvedConflict } from './types.js';
import { type Choice, decide, type Decision } from './choice.js';
import { withStatus } from '../issues/rules/status.js';
import type { Issue } from '../model/issue-types.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from '../project/project.js';

/** A conflict beside the record as it is now. */
export interface ConflictReview {
  conflict: StoredConflict;
  title: string;
  /** The value that stands now. */
  value: Json;
  isEdited: boolean;
}

const SHOWN_LENGTH = 40;

export async function readConflicts(project: Project, { all = false } = {}): Promise<StoredConflict[]> {
  return conflictsAt(project, await project.head(), all);
}

export async function reviewConflicts(project: Project, { all = false } = {}): Promise<ConflictReview[]> {
  const head = await project.head();
  return conflictsAt(project, head, all).map((conflict) => reviewOf(head.tree, conflict));
}

export function reviewOf(tree: Tree, conflict: StoredConflict): ConflictReview {
  return {
    conflict,
    title: textOf(recordOf(tree, conflict)?.title),
    value: currentValue(tree, tree, conflict),
    isEdited: isEditedSince(tree, conflict),
  };
}

/** One commit or nothing. Without `force`, a choice that would replace a later edit is refused. */
export function resolveConflicts(
  project: Project,
  ids: readonly string[] | 'all',
  choice: Choice,
  { force = false } = {},
): Promise<ResolvedConflict[]> {
  const { store } = project;
  return project.write((draft) => {
    const head = { commit: readRef(store.repo, store.ref), tree: draft.base };
    const found = ids === 'all' ? unreviewedConflicts(head.tree) : ids.flatMap((id) => findConflicts(head.tree, id));
    const conflicts = complete(project, head, [...new Map(found.map((conflict) => [conflict.id, conflict])).values()]);
    const decisions = decide(conflicts, choice, [store.identity.actor(), store.identity.author().name]);
    if (!force) refuseToReplaceEdits(head.tree, decisions);
    const resolved = decisions.map((decision) => apply(draft, decision, store.identity.actor()));
    unlinkDeleted(draft);
    const [first] = resolved;
    return {
      subject:
        resolved.length === 1
          ? `Resolve the conflict in ${first?.field ?? 'the record'} of ${first?.record_id ?? first?.file}`
          : `Resolve ${resolved.length} conflicts`,
      value: resolved.map((conflict) => ({ ...conflict, value: currentValue(draft, head.tree, conflict) })),
    };
  });
}

function conflictsAt(project: Project, head: Head, all: boolean): StoredConflict[] {
  return complete(project, head, all ? listConflicts(head.tree) : unreviewedConflicts(head.tree));
}

/** With the values and names that their rows lack. */
function complete({ store }: Project, head: Head, conflicts: readonly StoredConflict[]): StoredConflict[] {
  const whole = conflicts.map((conflict) => wholeConflict(head.tree, conflict));
  return attributeUnnamed(store, head, whole);
}

/** By a conflict's id, or by a record's for all of its unreviewed ones. */
function findConflicts(tree: Tree, id: string): StoredConflict[] {
  const conflict = pickById(id, listConflicts(tree));
  const found = conflict ? [conflict] : unreviewedConflicts(tree).filter(({ record_id }) => record_id === id);
  if (found.length === 0) throw notFound(`There is no conflict ${id}.`, 'Run `sl conflicts list`.');
  return found;
}

function refuseToReplaceEdits(tree: Tree, decisions: readonly Decision[]): void {
  const edited = decisions
    .filter(({ conflict, resolution }) => replacesLaterEdit(tree, conflict, resolution))
    .map(({ conflict }) => conflict);
  const [first] = edited;
  if (!first) return;
  const describe = (conflict: StoredConflict): string => {
    const { id, record_id, field } = conflict;
    if (field === null) return `${id}  ${record_id} has been ${recordOf(tree, conflict) ? 'edited' : 'deleted'} since`;
    const value = textOf(currentValue(tree, tree, conflict)).replaceAll('\n', ' ');
    const shown = value.length > SHOWN_LENGTH ? `${value.slice(0, SHOWN_LENGTH)}…` : value;
    return `${id}  ${record_id} ${field} is now "${shown}"`;
  };
  const keep = `sl conflicts resolve ${edited.length === 1 ? first.id : 'ID'} --keep`;
  throw new LedgerError(
    'CONFIRMATION_NEEDED',
    `That would replace ${edited.length === 1 ? 'an edit' : 'edits'} made after the conflict:${listLines(edited, describe)}`,
    `Nothing was changed. Add --force to replace it, or keep it with \`${keep}\`.`,
    { conflicts: edited.map(({ id }) => id) },
  );
}

function apply(draft: Draft, { conflict, resolution }: Decision, actor: string): StoredConflict {
  const before = recordOf(draft, conflict);
  const resolved = resolveConflict(draft, conflict, resolution, actor);
  const isTypedIn = conflict.table === ISSUES && typeof resolution === 'object';
  const after = isTypedIn ? findRecord(draft, conflict) : undefined;
  if (!after) return resolved;
  const issue = after.row.value as Issue;
  validateChanges(before, issue);
  if (conflict.field === 'status')
    draft.update(ISSUES, after, withStatus(withFields(issue, { status: before?.status }), issue.status, draft.now));
  return resolved;
}

/** A conflict over a whole file has no record. */
function findRecord(source: Tree | Draft, { table, record_id, file }: StoredConflict): Placed | undefined {
  return typeof record_id === 'string' ? source.find(table, record_id, file) : undefined;
}

function recordOf(source: Tree | Draft, conflict: StoredConflict): JsonRecord | undefined {
  return findRecord(source, conflict)?.row.value;
}

function currentValue(source: Tree | Draft, tree: Tree, conflict: StoredConflict): Json {
  if (tree.tableAt(conflict.file) === undefined) return conflict.theirs;
  return valueAt(tree.define(conflict.table), recordOf(source, conflict), conflict.path) ?? null;
}
