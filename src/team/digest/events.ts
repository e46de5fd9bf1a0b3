// What happened to one issue, from its record and its versions. Only what still stands counts: a closing that was
// reopened is none, and nor is a claim that was given back.
import { textOf } from '../../../merge/codec/json.js';
import { type Commit, isoTime } from '../../../sync/git/commits.js';
import { SKIP_CI, sourceOf, subjectOf, writeTrailersOf } from '../../../sync/store/versions/sources.js';
import { commentsOf } from '../../model/comments.js';
import type { Issue } from '../../model/issue-types.js';
import { submissionOf } from '../../model/team.js';
import type { DigestKind } from './types.js';

/** What one commit did to the issue. */
export interface IssueVersion {
  commit: Pick<Commit, 'author' | 'message'>;
  before: Issue | undefined;
  after: Issue | undefined;
}

export interface DigestEvent {
  kind: DigestKind;
  by: string | null;
  at: string;
  /** It happened outside the ledger, and a later commit brought word of it. */
  isFromElsewhere: boolean;
}

/** Something that a record says has happened. */
interface Fact {
  kind: DigestKind;
  /** Tells it from others of its kind. */
  key?: string | undefined;
  at?: string | undefined;
  /** Who did it, if the record is sure. */
  by?: string | undefined;
  /** Who did it, if the history can't say. */
  likelyBy?: string | undefined;
}

const BRINGS_RECORDS = /^(?:Import|Migrate|Sync with) /;
/** A time this close to its commit's was given by that very command. */
const SAME_COMMAND_MS = 60_000;

/** `versions` are oldest first. What the issue said `earlier`, before them, is no news. */
export function eventsOf(issue: Issue, versions: readonly IssueVersion[], earlier?: Issue): DigestEvent[] {
  const known = new Set(factsOf(earlier).map(nameOf));
  const states = versions.map(({ before, after }) => [before, after].map((side) => factsOf(side).map(nameOf)));
  return factsOf(issue).flatMap((fact) => {
    const name = nameOf(fact);
    const adding = states.map(([before, after]) => Boolean(after?.includes(name) && !before?.includes(name)));
    // A fact with a time happened once, though an undo may have brought it back. One without may have happened often.
    const index = fact.at === undefined ? adding.lastIndexOf(true) : known.has(name) ? -1 : adding.indexOf(true);
    const version = versions[index];
    if (!version) return [];
    const submitter = fact.kind === 'closed' ? submitterOfLanded(versions.slice(0, index + 1)) : undefined;
    return toEvent({ ...fact, by: submitter ?? fact.by }, version) ?? [];
  });
}

function factsOf(issue: Issue | undefined): Fact[] {
  if (!issue) return [];
  const [submission, assignee] = [submissionOf(issue), someText(issue.assignee)];
  const facts: (Fact | false | undefined)[] = [
    { kind: 'created', at: someTime(issue.created_at), likelyBy: someText(issue.created_by) },
    issue.status === 'closed' && { kind: 'closed', at: someTime(issue.closed_at), likelyBy: assignee },
    issue.status === 'in_progress' && { kind: 'started', key: assignee, by: assignee },
    submission && { kind: 'in_review', at: someTime(submission.at), by: someText(submission.by) },
    ...commentsOf(issue).map(
      ({ id, question, author, created_at }): Fact | undefined =>
        question && { kind: 'asked', key: id, at: someTime(created_at), by: someText(author) },
    ),
  ];
  return facts.filter((fact) => fact !== false && fact !== undefined);
}

function nameOf({ kind, key, at }: Fact): string {
  return JSON.stringify([kind, key, at]);
}

function toEvent(
  { kind, at: recorded, by, likelyBy }: Fact,
  { commit, before }: IssueVersion,
): DigestEvent | undefined {
  const committed = isoTime(commit.author.when);
  const at = recorded ?? committed;
  const isImport = BRINGS_RECORDS.test(subjectOf(commit.message));
  const isCopy = !before && (sourceOf(commit) === 'snapshot' || !commit.message.includes(SKIP_CI));
  const isJustNow = recorded !== undefined && Math.abs(Date.parse(at) - Date.parse(committed)) < SAME_COMMAND_MS;
  if (!before && recorded === undefined && (isImport || isCopy)) return undefined;
  // An import gives the time of now to a task that was ticked long ago.
  if (!before && isImport && isJustNow && kind !== 'created') return undefined;
  const isFromElsewhere = (isImport || isCopy) && !isJustNow;
  return { kind, at, by: by ?? (isFromElsewhere ? (likelyBy ?? null) : commit.author.name), isFromElsewhere };
}

/** A sync closes submitted work when its code lands, in the name of whoever happened to run it. */
function submitterOfLanded(versions: readonly IssueVersion[]): string | undefined {
  const closing = versions.findLast(({ before, after }) => after?.status === 'closed' && before?.status !== 'closed');
  if (!closing?.before || writeTrailersOf(closing.commit).length > 0 || closing.after?.submission) return undefined;
  return someText(submissionOf(closing.before)?.by);
}

function someText(value: unknown): string | undefined {
  return textOf(value) || undefined;
}

function someTime(value: unknown): string | undefined {
  return typeof value === 'string' && !Number.isNaN(Date.parse(value)) ? value : undefined;
}
