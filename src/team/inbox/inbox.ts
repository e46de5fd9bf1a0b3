// What needs someone. It is worked out from the ledger each time, so it can't go stale.
import { stringifyJson, textOf } from '../../../merge/codec/json.js';
import { compareInstants } from '../../../merge/instant.js';
import { unreviewedConflicts } from '../../../sync/records/conflicts/conflicts.js';
import type { Extractor } from '../../../sync/records/extracts.js';
import type { Tree } from '../../../sync/records/tree.js';
import type { StoredConflict } from '../../../sync/records/types.js';
import { lookUpIn } from '../../issues/query/find.js';
import { type IssueSource, openIssues } from '../../issues/query/select.js';
import { listUnclosed } from '../../issues/query/unclosed.js';
import { isOverdue } from '../../issues/rules/due.js';
import { Readiness } from '../../issues/rules/readiness.js';
import { hasGate, mayApprove } from '../../issues/rules/status.js';
import { briefOf } from '../../issues/views/brief.js';
import { hasLapsed, leaseEnd, type Worker } from '../../model/claims.js';
import { type Comment, commentsOf } from '../../model/comments.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { isFrom, isNameOf, mentionedNames, type Message } from '../../model/messages.js';
import { claimOf, isSameName, openQuestions, submissionOf } from '../../model/team.js';
import type { Project } from '../../project/project.js';
import { issuesHolding, withLineEnd } from '../../project/team/issue-lines.js';
import { markAsRead, unreadMessages } from '../../project/team/read-marks.js';
import { workerOf } from '../../project/team/worker.js';
import { INBOX_KINDS, type InboxEntry, type InboxItem, type MessageId } from '../types.js';

export type Finding = Omit<InboxEntry, 'issue'> & { issue: Issue | undefined };

const MESSAGES: Extractor = { name: 'messages1', extract: linesWithMessages };

export async function readInbox(project: Project): Promise<InboxItem[]> {
  return inboxOf(await openIssues(project.onMain()));
}

/** Marks every answer and mention as read, and gives what is left. */
export async function clearInbox(project: Project): Promise<InboxItem[]> {
  project.inform(`Answers and mentions cleared: ${await clearMessages(project)}.`);
  return readInbox(project);
}

/** Gives how many it marked as read. With `only`, one that has arrived since the inbox was shown stays. */
export function clearMessages(project: Project, only?: readonly MessageId[]): Promise<number> {
  const main = project.onMain();
  const worker = workerOf(main.store);
  const isWanted = ({ id }: Issue, { comment }: Message): boolean =>
    only?.some((wanted) => wanted.issue === id && wanted.comment === comment.id) ?? true;
  return main.write((draft) => {
    const read = issuesWithMessages(draft.base).flatMap((issue) =>
      markAsRead(draft, issue, worker, (message) => isWanted(issue, message)),
    );
    return {
      subject: `Clear the inbox of ${worker.name}`,
      value: read.filter(({ isOwn }) => !isOwn).length,
    };
  });
}

/** The same issues as main has them. On main it reads nothing again. */
export async function teamIssues(source: IssueSource): Promise<IssueSource> {
  return source.project.store.isMain ? source : openIssues(source.project.onMain());
}

export function inboxOf(source: IssueSource): InboxItem[] {
  return findingsIn(source, new Date()).map(itemOf);
}

export function itemOf({ kind, issue, by, at, text }: Finding): InboxItem {
  return { kind, issue: issue ? briefOf(issue) : null, by, at, text };
}

/** By kind, then the oldest first. */
export function findingsIn(source: IssueSource, now: Date): Finding[] {
  const { project, tree } = source;
  let worker: Worker | undefined;
  // Finding out who this is may start git, and most often nothing waits for anyone.
  const me = (): Worker => (worker ??= workerOf(project.store));
  const readiness = new Readiness(source, now);
  const findings = [
    ...listUnclosed(tree).flatMap((issue) => findingsOn(issue, me, readiness, now)),
    ...issuesWithMessages(tree).flatMap((issue) => messagesOn(tree, issue, me())),
    ...unreviewedConflicts(tree).flatMap((conflict) => ownConflict(tree, conflict, me())),
  ];
  return findings.toSorted(
    (first, second) =>
      INBOX_KINDS.indexOf(first.kind) - INBOX_KINDS.indexOf(second.kind) || compareInstants(first.at, second.at),
  );
}

function findingsOn(issue: Issue, me: () => Worker, readiness: Readiness, now: Date): Finding[] {
  const findings: Finding[] = [];
  const add = (kind: Finding['kind'], by: unknown, at: unknown, text: string, ref?: string): number =>
    findings.push({ kind, issue, by: textOf(by) || null, at: textOf(at), text, ref });
  for (const question of openQuestions(issue))
    if (isFor(me(), question.to, question.author, question.checkout))
      add('question', question.author, question.created_at, question.text, question.id);
  const review = submissionOf(issue);
  if (review && isFor(me(), textOf(review.to), textOf(review.by), review.checkout))
    add('review', review.by, review.at, textOf(review.pr) || `The branch ${textOf(review.branch)}`);
  if (hasGate(issue) && mayApprove(issue, me().name) && !readiness.isBlocked(issue) && !readiness.isDeferred(issue))
    add('gate', null, issue.created_at, 'It waits for approval.');
  const claim = hasLapsed(issue, now) && claimOf(issue);
  // A job that ended in good order leaves a lease of no length, which is nobody's worry.
  if (claim && claim.lease_seconds !== 0)
    add(
      'expired',
      claim.by,
      new Date(leaseEnd(issue) ?? 0).toISOString(),
      `The lease has ended. The work was in ${textOf(claim.checkout.folder)}.`,
    );
  if (isOverdue(issue, now) && (!issue.assignee || isNameOf(textOf(issue.assignee), me().name)))
    add('overdue', issue.assignee, issue.due_at, 'It is overdue.');
  return findings;
}

/** What is for anyone is for all but the one who sent it. */
function isFor(worker: Worker, to: string | undefined, sender: string, checkout: string | undefined): boolean {
  return to ? isNameOf(to, worker.name) : !isFrom(worker, sender, checkout);
}

function messagesOn(tree: Tree, issue: Issue, worker: Worker): Finding[] {
  const asked = openQuestions(issue).filter(({ to, author, checkout }) => isFor(worker, to, author, checkout));
  return unreadMessages(tree, issue, worker)
    .filter(({ isOwn, comment }) => !isOwn && !asked.some(({ id }) => id === comment.id))
    .map(({ kind, comment }) => ({
      kind,
      issue,
      by: comment.author || null,
      at: comment.created_at,
      text: comment.text,
      ref: comment.id,
    }));
}

/** A side with no name may be anyone's. */
function ownConflict(tree: Tree, conflict: StoredConflict, { name }: Worker): Finding[] {
  const { id, table, record_id: record, file, field, ours_by: ours, theirs_by: theirs, created_at: at } = conflict;
  const sides = [textOf(ours), textOf(theirs)];
  if (!sides.some((side) => side === '' || isSameName(side, name))) return [];
  const issue = table === ISSUES && record ? lookUpIn(tree)(record) : undefined;
  const what = [issue ? '' : textOf(record ?? file), textOf(field)].filter(Boolean).join(' ') || 'the issue';
  const by = sides.find((side) => side && !isSameName(side, name)) ?? null;
  return [{ kind: 'conflict', issue, by, at, text: `${id}: two versions of ${what}`, ref: id }];
}

/** Closed ones too, since people go on talking there. */
function issuesWithMessages(tree: Tree): Issue[] {
  return [...tree.scan(ISSUES).extracts(MESSAGES)].flatMap(({ bytes }) => JSON.parse(bytes.toString()) as Issue[]);
}

function linesWithMessages(file: Buffer): Buffer {
  const isMessage = ({ answers, text }: Comment): boolean => answers !== undefined || mentionedNames(text).length > 0;
  const mayHoldAny = file.includes('@') || file.includes('"answers"');
  const commented = mayHoldAny ? issuesHolding(withLineEnd(file), '"comments"') : [];
  const found = commented.flatMap((issue) => {
    const comments = commentsOf(issue);
    return comments.some(isMessage) ? { ...briefOf(issue), comments } : [];
  });
  return Buffer.from(stringifyJson(found as Issue[]));
}
