// All issues at a glance, for a board: each in brief, with where it stands.
import { stringsOf, textOf } from '../../../../merge/codec/json.js';
import { unlessCode } from '../../../../merge/error.js';
import type { Issue } from '../../../model/issue-types.js';
import { ISSUES } from '../../../model/layout.js';
import { claimOf, openQuestions, submissionOf } from '../../../model/team.js';
import { byUrgency } from '../../query/order.js';
import type { IssueSource } from '../../query/select.js';
import { deadlineOf } from '../../rules/due.js';
import { Readiness } from '../../rules/readiness.js';
import type { Card, Stage } from './types.js';

export function cardsOf(source: Pick<IssueSource, 'tree' | 'externals'>): Card[] {
  const readiness = new Readiness(source);
  const seen = new Set<string>();
  const unclosed: Issue[] = [];
  const closed: Card[] = [];
  for (const { row } of source.tree.rows(ISSUES)) {
    // Most issues are closed, and their long texts need not stay in memory. The doctor names unreadable lines.
    const issue = seen.has(row.id) ? undefined : unlessCode(['BAD_LINE'], () => row.parse() as Issue);
    if (!issue) continue;
    seen.add(row.id);
    if (issue.status === 'closed') closed.push(cardOf(issue, readiness));
    else unclosed.push(issue);
  }
  return [
    ...byUrgency(unclosed).map((issue) => cardOf(issue, readiness)),
    ...closed.toSorted((first, second) => (second.closed ?? 0) - (first.closed ?? 0)),
  ];
}

function cardOf(issue: Issue, readiness: Readiness): Card {
  const waitsFor = readiness.blockers(issue).map(({ id }) => id);
  const [checkout, submission] = [claimOf(issue)?.checkout, submissionOf(issue)];
  const updated = timeOf(issue.updated_at);
  return {
    id: issue.id,
    title: textOf(issue.title),
    stage: stageOf(issue, readiness, waitsFor),
    priority: Number(textOf(issue.priority)) || 0,
    type: textOf(issue.issue_type),
    spec: textOf(issue.spec_context),
    created: timeOf(issue.created_at),
    updated,
    closed: issue.status === 'closed' ? timeOf(issue.closed_at) || updated : undefined,
    due: issue.status !== 'closed' && deadlineOf(issue.due_at) !== undefined ? issue.due_at : undefined,
    checkout: checkout && stringsOf([checkout.folder, checkout.branch ?? '']).join(', on '),
    review: submission && stringsOf([submission.branch, submission.pr ?? '']).join(', '),
    has_question: openQuestions(issue).length > 0 || undefined,
    assignee: textOf(issue.assignee) || undefined,
    labels: unlessEmpty(stringsOf(issue.labels)),
    parent: stringsOf(issue.parentId)[0],
    blocked_by: unlessEmpty(stringsOf(issue.blocked_by)),
    waits_for: unlessEmpty(waitsFor),
  };
}

function stageOf(issue: Issue, readiness: Readiness, waitsFor: readonly string[]): Stage {
  if (issue.status === 'closed') return 'done';
  if (issue.status === 'in_progress') return submissionOf(issue) ? 'in_review' : 'in_progress';
  if (readiness.isReady(issue)) return 'ready';
  if (waitsFor.length > 0) return 'blocked';
  if (readiness.isDeferred(issue)) return 'deferred';
  // What remains has a status of another tracker's, and nobody is offered it.
  return readiness.openChildren(issue).length > 0 ? 'parent' : 'blocked';
}

function timeOf(value: unknown): number {
  return Date.parse(textOf(value)) || 0;
}

function unlessEmpty(items: string[]): string[] | undefined {
  return items.length > 0 ? items : undefined;
}
