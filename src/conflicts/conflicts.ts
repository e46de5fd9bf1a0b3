// Listing and resolving the conflicts that merges have stored. Each holds both values, so either can still win.
import { textOf } from '../../merge/codec/json.js';
import { LedgerError } from '../../merge/error.js';
import { readRef } from '../../sync/git/refs.js';
import { attributeUnnamed } from '../../sync/store/conflict-authors.js';
import { listConflicts, unreviewedConflicts, wholeConflict } from '../../sync/records/conflicts/conflicts.js';
import { unlinkDeleted } from '../../sync/records/links/linked-writes.js';
import { pickById } from '../../sync/records/pick.js';
import { replacesLaterEdit } from '../../sync/records/conflicts/resolve.js';
import { listLines } from '../../sync/records/tree-diff.js';
import type { Head, Tree } from '../../sync/records/tree.js';
import type { StoredConflict } from '../../sync/records/types.js';
import { notFound } from '../text/errors.js';
import { applyDecision } from './apply.js';
import { selectConflicts, type Selection } from './select.js';
import { currentValue, recordOf, stateDigest } from './state.js';
import type { ResolvedConflict } from './types.js';
import { type Choice, decide, type Decision } from './choice.js';
import type { Project } from '../project/project.js';

const SHOWN_LENGTH = 40;

export async function readConflicts(project: Project, { all = false } = {}): Promise<StoredConflict[]> {
  return conflictsAt(project, await project.head(), all);
}

/**
 * One commit or nothing. Without `force`, a choice that would replace a later edit is refused.
 * With `seen`, the digest of one conflict's review, any choice is refused unless that review still holds.
 */
export function resolveConflicts(
  project: Project,
  ids: readonly string[] | 'all',
  choice: Choice,
  { force = false, seen }: { force?: boolean; seen?: string } = {},
): Promise<ResolvedConflict[]> {
  const { store } = project;
  return project.write((draft) => {
    const head = { commit: readRef(store.repo, store.ref), tree: draft.base };
    const found = ids === 'all' ? unreviewedConflicts(head.tree) : ids.flatMap((id) => findConflicts(head.tree, id));
    const conflicts = complete(project, head, [...new Map(found.map((conflict) => [conflict.id, conflict])).values()]);
    const decisions = decide(conflicts, choice, [store.identity.actor(), store.identity.author().name]);
    if (seen !== undefined) refuseUnseen(head.tree, conflicts, seen);
    if (!force) refuseToReplaceEdits(head.tree, decisions);
    const resolved = decisions.map((decision) => applyDecision(draft, decision, store.identity.actor()));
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

export function conflictsAt(project: Project, head: Head, all: boolean, selection: Selection = {}): StoredConflict[] {
  const conflicts = all ? listConflicts(head.tree) : unreviewedConflicts(head.tree);
  return complete(project, head, selectConflicts(conflicts, selection));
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

function refuseUnseen(tree: Tree, conflicts: readonly StoredConflict[], seen: string): void {
  const changed = conflicts.find((conflict) => stateDigest(tree, conflict) !== seen);
  if (!changed) return;
  const what = changed.resolved_at ? `${changed.resolved_by ?? 'Someone'} has decided this` : 'This has changed';
  const message = `${what} since it was shown, so nothing was replaced.`;
  throw new LedgerError('CONFIRMATION_NEEDED', message, 'Look at it again.', { conflicts: [changed.id] });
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
