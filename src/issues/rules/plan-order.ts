import { stringsOf, textOf } from '../../../merge/codec/json.js';
import type { Tree } from '../../../sync/records/tree.js';
import type { Blocker, Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { planItemOf } from '../../model/plan-item.js';
import { unclosedIssues } from '../query/unclosed.js';

/** A plan links each task only to the one before. With T1 → T2 → T3, closing T2 early leaves T3 waiting for T1. */
export function earlierInPlan(tree: Tree, issue: Issue): Blocker[] {
  if (!planItemOf(issue)) return [];
  const near = unclosedIssues(tree).get(issue.id)?.path;
  const blockers: Blocker[] = [];
  // A map's loop also visits what is added meanwhile.
  const reached = new Map<string, string>(plannedLinks(issue).map((id) => [id, id]));
  for (const [id, via] of reached) {
    const other = tree.find(ISSUES, id, near)?.row.value as Issue | undefined;
    if (!other || other.parentId !== issue.parentId) continue;
    if (other.status !== 'closed') blockers.push({ id, title: textOf(other.title), status: other.status, via });
    else for (const earlier of plannedLinks(other)) if (!reached.has(earlier)) reached.set(earlier, via);
  }
  return blockers;
}

function plannedLinks(issue: Issue): string[] {
  return stringsOf(planItemOf(issue)?.blocked_by).filter((id) => stringsOf(issue.blocked_by).includes(id));
}
