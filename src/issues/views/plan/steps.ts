// The plan of the work that is left. Every wait in it is an answer of the rule of readiness.
import { stringsOf, textOf } from '../../../../merge/codec/json.js';
import { hasLapsed } from '../../../model/claims.js';
import type { Blocker, Issue } from '../../../model/issue-types.js';
import { claimOf, openQuestions, submissionOf } from '../../../model/team.js';
import { isWaitingForChildren } from '../../../project/team/parents.js';
import { issueOf, lookUpIn } from '../../query/find.js';
import { byUrgency } from '../../query/order.js';
import type { IssueSource } from '../../query/select.js';
import { listUnclosed, unclosedIssues } from '../../query/unclosed.js';
import { externalIssue } from '../../rules/blockers.js';
import { deadlineOf } from '../../rules/due.js';
import { earlierInPlan } from '../../rules/plan-order.js';
import { isDeferred, Readiness } from '../../rules/readiness.js';
import { hasGate } from '../../rules/status.js';
import { parentOf } from '../../rules/wait-graph.js';
import type { Plan, Step } from './types.js';

type Source = Pick<IssueSource, 'tree' | 'externals'>;

/** With `ids`, only those issues and all that they wait for. */
export function planOf(source: Source, ids?: readonly string[], now = new Date()): Plan {
  const readiness = new Readiness(source, now);
  const inherited = new Map<string, string[]>();
  const steps: Step[] = [];
  // A set's loop also visits what is added meanwhile.
  const wanted = new Set(ids ?? byUrgency(listUnclosed(source.tree)).map(({ id }) => id));
  for (const id of wanted) {
    const placed = unclosedIssues(source.tree).get(id);
    if (!placed) {
      steps.push(...externalSteps(source, id));
      continue;
    }
    const issue = issueOf(placed);
    const parent = parentOf(issue);
    const isFirstChild = parent !== undefined && !inherited.has(parent);
    const handedDown = isFirstChild ? inheritedBlockers(source, readiness, issue) : [];
    if (isFirstChild) inherited.set(parent, handedDown);
    const blockers = ownBlockers(source, readiness, issue);
    const children = readiness.openChildren(issue).map((child) => child.id);
    steps.push({ ...stepOf(issue, readiness, now), parent, blockers, children });
    for (const other of [...blockers, ...children, ...handedDown]) wanted.add(other);
  }
  return { steps, inherited: [...inherited].filter(([, blockers]) => blockers.length > 0) };
}

/** The rule names a plan's earlier tasks only once the other blockers are closed, and a chain must look ahead. */
function ownBlockers({ tree }: Source, readiness: Readiness, issue: Issue): string[] {
  const direct = readiness.blockers({ ...issue, parentId: undefined, plan_item: undefined });
  return idsOf([...direct, ...earlierInPlan(tree, issue)]);
}

function inheritedBlockers({ tree }: Source, readiness: Readiness, child: Issue): string[] {
  const blockers = readiness.blockers({ ...child, blocked_by: undefined });
  const ancestors = [...new Set(blockers.flatMap(({ via }) => via ?? []))].flatMap((id) => lookUpIn(tree)(id) ?? []);
  return idsOf([...blockers, ...ancestors.flatMap((ancestor) => earlierInPlan(tree, ancestor))]);
}

function idsOf(blockers: readonly Blocker[]): string[] {
  return [...new Set(blockers.map(({ id }) => id))];
}

function stepOf(issue: Issue, readiness: Readiness, now: Date): Omit<Step, 'blockers' | 'children'> {
  const { estimated_minutes: minutes } = issue;
  return {
    ...namesOf(issue),
    ...needOf(issue, readiness, now),
    due: deadlineOf(issue.due_at) === undefined ? undefined : issue.due_at,
    minutes: typeof minutes === 'number' && Number.isInteger(minutes) && minutes > 0 ? minutes : undefined,
    closes_itself: isWaitingForChildren(issue) || undefined,
  };
}

function needOf(issue: Issue, readiness: Readiness, now: Date): Pick<Step, 'state' | 'awaits' | 'until'> {
  const [[question], review] = [openQuestions(issue), submissionOf(issue)];
  if (question) return { state: 'question', awaits: textOf(question.to) || undefined };
  if (review) return { state: 'review', awaits: textOf(review.to) || undefined };
  const isOver = hasLapsed(issue, now);
  // A job that ended in good order leaves a lease of no length.
  if (isOver && claimOf(issue)?.lease_seconds !== 0) return { state: 'lapsed' };
  if (issue.status === 'in_progress' && !isOver) return { state: 'in_progress' };
  if (readiness.isDeferred(issue))
    return { state: 'deferred', until: isDeferred(issue, now) && !issue.deferred ? issue.defer_until : undefined };
  if (readiness.isBlocked(issue) || readiness.openChildren(issue).length > 0) return { state: 'waiting' };
  if (hasGate(issue)) return { state: 'gate', awaits: stringsOf(issue.gate?.approvers).join(' or ') || undefined };
  if (readiness.isReady(issue)) return { state: 'ready' };
  return { state: issue.closes_with_children === true ? 'waiting' : 'stuck' };
}

/** What it waits for in its own project is not followed. */
function externalSteps({ externals }: Source, id: string): Step[] {
  const issue = externalIssue(externals, id);
  if (!issue) return [];
  const state = issue.status === 'in_progress' ? 'in_progress' : 'waiting';
  return [{ ...namesOf(issue), id, state, blockers: [], children: [] }];
}

function namesOf({ id, title, status, assignee }: Issue): Pick<Step, 'id' | 'title' | 'status' | 'assignee'> {
  return { id, title: textOf(title), status: textOf(status), assignee: textOf(assignee) || undefined };
}
