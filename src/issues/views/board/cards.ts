// All issues at a glance, for a board: each in brief, with where it stands. The page loads them all at first, so a
// card leaves out what it lacks.
import { stringsOf, textOf } from '../../../../merge/codec/json.js';
import { unlessCode } from '../../../../merge/error.js';
import { parseInstant } from '../../../../merge/instant.js';
import { hasLapsed, holdKey, leaseEnd } from '../../../model/claims.js';
import { type Issue, STATUSES } from '../../../model/issue-types.js';
import { ISSUES } from '../../../model/layout.js';
import { claimOf, openQuestions, submissionOf } from '../../../model/team.js';
import type { Project } from '../../../project/project.js';
import { inListOrder } from '../../query/order.js';
import type { IssueSource } from '../../query/select.js';
import { deadlineOf } from '../../rules/due.js';
import { Readiness } from '../../rules/readiness.js';
import { hasGate } from '../../rules/status.js';
import { otherHolder } from '../../write/holding.js';
import type { Card, CardClaim, Stage } from './types.js';

interface Outlook {
  readiness: Readiness;
  now: Date;
  /** Where the cards may be moved. */
  project: Project | undefined;
}

export function cardsOf(source: Pick<IssueSource, 'tree' | 'externals'>, project?: Project): Card[] {
  const now = new Date();
  const outlook = { readiness: new Readiness(source, now), now, project };
  const cards = new Map<string, Card>();
  const orders: Issue[] = [];
  for (const { row } of source.tree.rows(ISSUES)) {
    // The doctor names unreadable lines.
    const issue = cards.has(row.id) ? undefined : unlessCode(['BAD_LINE'], () => row.parse() as Issue);
    if (!issue) continue;
    cards.set(issue.id, cardOf(issue, outlook));
    // Most issues are closed, and their long texts need not stay in memory.
    const { id, title, status, priority, issue_type, spec_context, created_at, updated_at, closed_at, plan_item } =
      issue;
    orders.push({
      id,
      title,
      status,
      priority,
      issue_type,
      spec_context,
      created_at,
      updated_at,
      closed_at,
      plan_item,
    });
  }
  tellUpdatesApart(cards, orders);
  return inListOrder(orders).flatMap(({ id }) => cards.get(id) ?? []);
}

function cardOf(issue: Issue, outlook: Outlook): Card {
  const waitsFor = outlook.readiness.blockers(issue).map(({ id }) => id);
  const [updated, isClosed] = [timeOf(issue.updated_at), issue.status === 'closed'];
  const due = deadlineOf(issue.due_at) === undefined ? undefined : issue.due_at;
  return {
    id: issue.id,
    title: textOf(issue.title),
    stage: stageOf(issue, outlook, waitsFor),
    priority: Number(textOf(issue.priority)) || 0,
    type: textOf(issue.issue_type),
    spec: textOf(issue.spec_context),
    created: timeOf(issue.created_at),
    updated,
    closed: isClosed ? timeOf(issue.closed_at) || updated : undefined,
    due: isClosed ? undefined : due,
    was_due: isClosed ? due : undefined,
    estimate: typeof issue.estimated_minutes === 'number' ? issue.estimated_minutes : undefined,
    assignee: textOf(issue.assignee) || undefined,
    labels: unlessEmpty(stringsOf(issue.labels)),
    parent: stringsOf(issue.parentId)[0],
    blocked_by: unlessEmpty(stringsOf(issue.blocked_by)),
    waits_for: unlessEmpty(waitsFor),
    ...(!isClosed && workOn(issue, outlook)),
  };
}

function workOn(issue: Issue, { now, project }: Outlook): Partial<Card> {
  const [checkout, submission] = [claimOf(issue)?.checkout, submissionOf(issue)];
  const isAnothers = project && otherHolder(project, issue) !== undefined;
  return {
    foreign_status: STATUSES.includes(issue.status) ? undefined : textOf(issue.status),
    claim: issue.status === 'in_progress' ? claimOn(issue, now) : undefined,
    hold: isAnothers ? holdKey(issue, hasLapsed(issue, now)) : undefined,
    checkout: checkout && stringsOf([checkout.folder, checkout.branch ?? '']).join(', on '),
    review: submission && stringsOf([submission.branch, submission.pr ?? '']).join(', '),
    has_question: openQuestions(issue).length > 0 || undefined,
    has_gate: hasGate(issue) || undefined,
  };
}

function claimOn(issue: Issue, now: Date): CardClaim {
  return {
    since: timeOf(claimOf(issue)?.at ?? issue.claimed_at) || undefined,
    ends: leaseEnd(issue),
    has_ended: hasLapsed(issue, now) || undefined,
    submitted: timeOf(submissionOf(issue)?.at) || undefined,
  };
}

function stageOf(issue: Issue, { readiness, now }: Outlook, waitsFor: readonly string[]): Stage {
  if (issue.status === 'closed') return 'done';
  if (submissionOf(issue)) return 'in_review';
  if (issue.status === 'in_progress' && !hasLapsed(issue, now)) return 'in_progress';
  if (readiness.isReady(issue)) return 'ready';
  if (waitsFor.length > 0) return 'blocked';
  if (readiness.isDeferred(issue)) return 'deferred';
  // What remains waits for an answer, or has a status of another tracker's, and nobody is offered it.
  return readiness.openChildren(issue).length > 0 ? 'parent' : 'blocked';
}

/** An import writes many issues within a millisecond, and `sl list --sort updated` goes by the nanosecond. */
function tellUpdatesApart(cards: ReadonlyMap<string, Card>, issues: readonly Issue[]): void {
  const counts = new Map<number, number>();
  for (const { updated } of cards.values()) counts.set(updated, (counts.get(updated) ?? 0) + 1);
  for (const { id, updated_at: time } of issues) {
    const card = cards.get(id);
    if (!card || counts.get(card.updated) === 1 || !/\.\d{4}/.test(textOf(time))) continue;
    card.updated_ns = Number((parseInstant(time) ?? 0n) % 1_000_000n) || undefined;
  }
}

function timeOf(value: unknown): number {
  // Go writes the year 1 for a time that was never set.
  return Math.max(0, Date.parse(textOf(value)) || 0);
}

function unlessEmpty(items: string[]): string[] | undefined {
  return items.length > 0 ? items : undefined;
}
