// What the team's operations take and give. The library's types import this file, so it must not reach Node's types.
import type { BriefIssue } from '../issues/views/brief.js';
import type { Home } from '../issues/views/types.js';
import type { IssueFilter } from '../model/issue-types.js';
import type { Job } from '../model/team-types.js';

/** In the order of the inbox. */
export const INBOX_KINDS = [
  'question',
  'answer',
  'review',
  'conflict',
  'gate',
  'expired',
  'overdue',
  'mention',
] as const;

export interface InboxItem {
  kind: (typeof INBOX_KINDS)[number];
  /** `null` for a conflict that is about no issue. */
  issue: BriefIssue | null;
  by: string | null;
  at: string;
  text: string;
}

/** An answer or a mention. */
export interface MessageId {
  issue: string;
  comment: string;
}

/** An item, with what it takes to act on it. */
export interface InboxEntry extends InboxItem {
  /** Tells it from others of its kind on that issue: the id of the comment or the conflict. */
  ref?: string;
  /** From each word of a message that names an issue, to that issue's id. */
  mentions?: Record<string, string>;
  /** What an answer is to. */
  question?: string;
  /** `pr` is only ever an http or https URL. `command` shows the change in a clone. */
  review?: { branch: string; commit: string; pr?: string; command?: string };
  /** Any one of them may approve a gate. With none, anyone may. */
  approvers?: string[];
  /** The issues that a gate holds back. */
  holds?: { id: string; title: string }[];
}

export interface Inbox {
  actor: string;
  /** The data branch that the checkout is on, unless that is main. */
  branch: string | null;
  entries: InboxEntry[];
  /** When the clock alone may next change it, in Unix milliseconds. */
  changes_at: number | null;
}

/** An issue in progress, and how it stands. */
export interface HeldIssue extends BriefIssue {
  /** `null` if the claim does not say, as an older program's. */
  since: string | null;
  folder: string | null;
  branch: string | null;
  /** `null` with no lease, and while it rests. */
  lease_ends_at: string | null;
  state: 'working' | 'blocked' | 'asked' | 'in_review' | 'expired';
  /** The ids of its open blockers. */
  waits_for: string[];
  /** The branch of the holder that it was last taken over from. */
  earlier_branch: string | null;
  /** A takeover's own note does not count. */
  last_comment: { author: string; created_at: string; text: string } | null;
}

export interface TeamHome extends Home {
  inbox: InboxItem[];
  /** The actor's claims in this checkout. */
  claims: HeldIssue[];
  /** Those of others, and the actor's in other checkouts. */
  other_claims: HeldIssue[];
  in_review: number;
  /** How many issues wait for an answer. */
  asked: number;
}

export interface SubmitOptions {
  /** The pull request's URL. */
  pr?: string;
  /** Who should review it. Default: anyone. */
  to?: string;
}

export interface WaitOptions {
  /** Seconds between syncs. Default: 5. */
  interval?: number;
  /** A span such as `30m`, after which it fails with `TIMED_OUT`. Default: none. */
  timeout?: string;
}

export interface WorkOptions extends IssueFilter {
  /** How many run at once. Default: 1. */
  jobs?: number;
  /** The lease of each claim, which is renewed while its job runs. Default: `claim.lease`, else 10m. */
  for?: string;
  /** Go on when nothing is ready. */
  wait?: boolean;
  /** Start at most this many jobs. */
  max?: number;
  interval?: number;
}

export interface WorkReport {
  jobs: Job[];
  failed: number;
}
