// The inbox for a view that stays open, and offers each item's next step.
import { stringsOf, textOf } from '../../../merge/codec/json.js';
import { groupByEach } from '../../../merge/multimap.js';
import { mentionsIn } from '../../issues/query/mentions.js';
import { byUrgency } from '../../issues/query/order.js';
import { type IssueSource, openIssues } from '../../issues/query/select.js';
import { listUnclosed } from '../../issues/query/unclosed.js';
import { deadlineOf } from '../../issues/rules/due.js';
import { Readiness } from '../../issues/rules/readiness.js';
import { leaseEnd } from '../../model/claims.js';
import { commentsOf } from '../../model/comments.js';
import type { Issue } from '../../model/issue-types.js';
import type { Submission } from '../../model/team-types.js';
import type { Project } from '../../project/project.js';
import { isWebUrl } from '../../text/web-url.js';
import type { Inbox, InboxEntry } from '../types.js';
import { type Finding, findingsIn, itemOf } from './inbox.js';

const COMMIT_ID = /^[\da-f]{7,64}$/;
const SHORT_ID = 12;
const MESSAGE_KINDS = new Set(['question', 'answer', 'mention']);

export async function readEntries(project: Project): Promise<Inbox> {
  const { store } = project;
  const source = await openIssues(project.onMain());
  const now = new Date();
  let waiting: Map<string, Issue[]> | undefined;
  const waitingFor = (id: string): Issue[] => (waiting ??= waitingByBlocker(source)).get(id) ?? [];
  const mentionsOf = mentionsIn(source.tree);
  return {
    actor: store.identity.actor(),
    branch: store.isMain ? null : store.dataBranch,
    entries: findingsIn(source, now).map((found) => ({
      ...itemOf(found),
      ref: found.ref,
      ...(MESSAGE_KINDS.has(found.kind) && { mentions: mentionsOf([found.text]) }),
      ...detailsOf(found, waitingFor),
    })),
    changes_at: nextMoment(listUnclosed(source.tree), now.getTime()),
  };
}

function detailsOf({ kind, issue, ref }: Finding, waitingFor: (id: string) => Issue[]): Partial<InboxEntry> {
  if (!issue) return {};
  if (kind === 'review' && issue.submission) return { review: reviewOf(issue.submission) };
  if (kind === 'gate')
    return {
      approvers: stringsOf(issue.gate?.approvers),
      holds: byUrgency(waitingFor(issue.id)).map(({ id, title }) => ({ id, title: textOf(title) })),
    };
  if (kind !== 'answer') return {};
  const comments = commentsOf(issue);
  const asked = comments.find(({ id }) => id === ref)?.answers;
  return { question: comments.find(({ id }) => id === asked)?.text };
}

/** The command is there to be pasted into a shell, so it holds nothing from the record but commits' ids. */
function reviewOf({ branch, commit, fork, pr }: Submission): InboxEntry['review'] {
  const [from, to] = [textOf(fork), commit].map((id) => (COMMIT_ID.test(id) ? id.slice(0, SHORT_ID) : undefined));
  return {
    branch: textOf(branch),
    commit: to ?? commit,
    pr: isWebUrl(textOf(pr)) ? pr : undefined,
    command: to && `git fetch --all && git ${from ? `diff ${from}` : 'show'} ${to}`,
  };
}

function waitingByBlocker(source: IssueSource): Map<string, Issue[]> {
  const readiness = new Readiness(source);
  return groupByEach(listUnclosed(source.tree), (issue) => readiness.blockers(issue).map(({ id }) => id));
}

/** When the next lease ends, the next issue is late, or the next deferral lets a gate through. */
function nextMoment(issues: readonly Issue[], now: number): number | null {
  const next = issues
    .flatMap((issue) => [leaseEnd(issue), (deadlineOf(issue.due_at) ?? 0) + 1, Date.parse(textOf(issue.defer_until))])
    .reduce((soonest: number, moment = 0) => (moment > now ? Math.min(soonest, moment) : soonest), Infinity);
  return next === Infinity ? null : next;
}
