// What the views give. The library's types import this file, so it must not reach Node's types.
import type { SyncStatus } from '../../../sync/exchange/types.js';
import type { JsonObject } from '../../../merge/types.js';
import type { StoredConflict, UnseenValues } from '../../../sync/records/types.js';
import type { Comment } from '../../model/comments.js';
import type { Blocker, ChecklistItem, Issue, IssueFilter, IssueView } from '../../model/issue-types.js';
import type { MemoryEntry } from '../../model/memory-types.js';
import type { Submission } from '../../model/team-types.js';
import type { BriefIssue } from './brief.js';

/** The work in all specs, as one person sees it. */
export interface Overview {
  actor: string;
  /** Assigned to the actor and not closed, those in progress first. */
  mine: BriefIssue[];
  /** The first of the ready issues. */
  next: BriefIssue[];
  ready: number;
  blocked: number;
  deferred: number;
  unclosed: number;
}

export interface Home extends Overview {
  data_branch: string;
  /** Ledger commits that the remote does not have. */
  unpublished: number;
  /** Ledger commits that were fetched, and are not merged yet. */
  incoming: number;
  conflicts: number;
  remote: string | null;
  /** When a sync last brought or published something. */
  last_sync: string | null;
  synced_at: SyncStatus['synced_at'];
  sync_stop: SyncStatus['stop'];
  federated_stops: SyncStatus['federated_stops'];
  rewritten: boolean;
  /** Your values that a rewrite replaced, perhaps unseen. */
  unseen: UnseenValues[];
  push_refused: boolean;
  missing_hooks: string[];
  stale_claims: BriefIssue[];
  /** Not closed, although a commit on the default branch says that it closes them. */
  closed_in_code: (BriefIssue & { commit: string })[];
  beads_to_migrate: boolean;
}

export type Progress = { closed: number; total: number };

export type Match = { field: string; text: string };

export interface PageRequest extends IssueFilter {
  view: IssueView;
  words?: string;
  /** Whole records instead of brief ones. */
  full?: boolean;
  fields?: string[];
  /** Also progress and deferral, which cost another look at the ledger. */
  withMarks?: boolean;
}

export interface PageRow {
  /** Brief, whole, or only the fields that were asked for. */
  record: JsonObject;
  waits_for?: Blocker[];
  match?: Match;
  progress?: Progress;
  is_blocked?: boolean;
  is_deferred?: boolean;
  is_in_review?: boolean;
  /** Its holder's lease has ended. */
  has_lapsed?: boolean;
  /** One that nobody has answered yet. */
  has_question?: boolean;
}

export interface IssuePage {
  rows: PageRow[];
  /** How many there are without the limit. */
  total: number;
}

export interface LinkedIssue {
  id: string;
  /** `null` if this ledger does not hold it. */
  found: Pick<Issue, 'title' | 'status'> | null;
}

export interface CodeCommit {
  commit: string;
  author: string;
  date: string;
  subject: string;
}

export interface DescribeOptions {
  asOf?: string;
  /** Also search the code's commits for the issue's id. */
  commits?: boolean;
  /** Also find up to three lessons that fit it. */
  lessons?: boolean;
  /** Also find the issues that its texts and comments name. */
  mentions?: boolean;
}

export interface IssueDetails {
  issue: Issue;
  checklist: ChecklistItem[];
  links: Record<'parent' | 'children' | 'blocked_by' | 'blocks' | 'related' | 'discovered_from', LinkedIssue[]>;
  /** The open issues that hold it back, with those of its ancestors and those behind a gate. */
  waits_for: Blocker[];
  /** Of its children. */
  progress: { closed: number; total: number };
  comments: Comment[];
  /** Those that nobody has reviewed. */
  conflicts: StoredConflict[];
  commits: CodeCommit[];
  lessons?: MemoryEntry[];
  /** From each id in its texts, or id in Beads, to the id of that issue. */
  mentions?: Record<string, string>;
  /** While it is in review. */
  review?: Submission;
  /** The ids of the comments that wait for an answer, if any do. */
  open_questions?: string[];
  /** The fields that have a value, but no place of their own in a view. */
  other_fields: string[];
}
