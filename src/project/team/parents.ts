// An issue with `closes_with_children`, such as a phase of a plan, has no work of its own. It follows its children.
import { stringsOf, textOf, withFields } from '../../../merge/codec/json.js';
import type { Draft } from '../../../sync/records/draft.js';
import type { Store } from '../../../sync/store/store.js';
import { withoutEndedWork } from '../../model/claims.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';

/** Closes or reopens the parents of the issues that the draft closes, moves, deletes or reopens. */
export function followChildren({ notify }: Store, draft: Draft): void {
  const left: string[] = [];
  const rejoined: string[] = [];
  for (const { before, after } of draft.changes.get(ISSUES)?.values() ?? []) {
    const [old, issue] = [before?.row.value as Issue | undefined, before && (after?.row.value as Issue | undefined)];
    for (const id of stringsOf(old?.parentId)) {
      if (isOpenChild(old, id) !== isOpenChild(issue, id)) (isOpenChild(old, id) ? left : rejoined).push(id);
    }
  }
  const tell = (what: string, { id, title }: Issue): void =>
    notify({ level: 'info', message: `${what}: ${id} ${textOf(title)}` });
  for (const parent of reopenParents(draft, rejoined)) tell('Open again with its child', parent);
  for (const parent of closeFinishedParents(draft, left)) tell('Closed with its last child', parent);
}

/** Closes each of these that has no open child left, and so on upwards. Returns those that it closed. */
export function closeFinishedParents(draft: Draft, ids: Iterable<string>): Issue[] {
  const closed: Issue[] = [];
  for (const first of new Set(ids)) {
    // A set's loop also visits what is added meanwhile, and a cycle of parents only once.
    const line = new Set([first]);
    for (const id of line) {
      const placed = draft.find(ISSUES, id);
      const parent = placed?.row.value as Issue | undefined;
      if (!placed || parent?.closes_with_children !== true) continue;
      if (parent.status !== 'closed') {
        if (!isWaitingForChildren(parent) || hasOpenWork(draft, id)) continue;
        const closing = withoutEndedWork({ ...parent, status: 'closed', closed_at: draft.now.toISOString() });
        closed.push(draft.update(ISSUES, placed, closing));
      }
      for (const above of stringsOf(parent.parentId)) line.add(above);
    }
  }
  return closed;
}

/** Also below a closed phase, which stays closed when it gains a task. */
function hasOpenWork(draft: Draft, root: string): boolean {
  const parents = new Set([root]);
  for (const id of parents) {
    const children = draft
      .rowsMentioning(ISSUES, id)
      .map(({ row }) => row.value as Issue)
      .filter(({ parentId }) => stringsOf(parentId).includes(id));
    if (children.some(({ status }) => status !== 'closed')) return true;
    for (const child of children) if (child.closes_with_children === true) parents.add(child.id);
  }
  return false;
}

function reopenParents(draft: Draft, ids: Iterable<string>): Issue[] {
  const reopened: Issue[] = [];
  const pending = [...ids];
  for (const id of pending) {
    const placed = draft.find(ISSUES, id);
    const parent = placed?.row.value as Issue | undefined;
    if (!placed || parent?.closes_with_children !== true || parent.status !== 'closed') continue;
    const opening = withFields(parent, { status: 'open', closed_at: undefined, close_reason: undefined });
    reopened.push(draft.update(ISSUES, placed, opening));
    pending.push(...stringsOf(parent.parentId));
  }
  return reopened;
}

export function isWaitingForChildren(issue: Issue | undefined): issue is Issue {
  return issue?.closes_with_children === true && issue.status !== 'closed' && issue.step_type === undefined;
}

export function isOpenChild(issue: Issue | undefined, id: string): boolean {
  return issue !== undefined && issue.status !== 'closed' && stringsOf(issue.parentId).includes(id);
}
