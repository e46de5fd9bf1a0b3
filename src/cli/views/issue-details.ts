import { isObject, stringsOf, textOf } from '../../../merge/codec/json.js';
import { fieldText } from '../../issues/views/field-text.js';
import type { CodeCommit, IssueDetails, LinkedIssue } from '../../issues/views/types.js';
import { describeHolder, hasLease, leaseEnd } from '../../model/claims.js';
import { ADDED_FIELDS, SETTABLE_FIELDS } from '../../model/issue-fields.js';
import type { Issue } from '../../model/issue-types.js';
import { claimOf, openQuestions, submissionOf } from '../../model/team.js';
import { named } from '../../text/name-in-hints.js';
import { atMost, escapeBlock, escapeLine, indent, lines, preview, shortTime, style } from '../terminal/text.js';
import { textWidth, wrap } from '../terminal/wrap.js';
import { factsOf, statusPaint } from './issue-line.js';
import type { Comment } from '../../model/comments.js';
import { lessonLines } from './memory.js';

const MOST_COMMITS = 10;
const NAME_COLUMNS = 10;
const INDENT = '  ';

/** `epicReport` says how far an epic is, and what holds it up. */
export function issueDetails(details: IssueDetails, epicReport = ''): string {
  const { issue, lessons = [] } = details;
  const title = `${style.cyan(escapeLine(issue.id))}  ${style.bold(escapeLine(issue.title))}`;
  const facts = Object.entries(factsByName(issue)).filter(([, value]) => value);
  const columns = Math.max(NAME_COLUMNS, ...facts.map(([name]) => `${name}: `.length));
  return lines(
    hang(title, escapeLine(issue.id).length + 2, textWidth()),
    statusPaint(issue.status)(factsOf(issue)),
    facts.map(([name, value]) => hang(`${style.dim(`${name}: `.padEnd(columns))}${value}`, columns, textWidth())),
    Object.entries(sectionsOf(details, epicReport)).flatMap(([name, body]) =>
      body ? ['', style.bold(name), indent(body)] : [],
    ),
    lessons.length > 0 && ['', ...lessonLines(lessons)].join('\n'),
  );
}

function factsByName(issue: Issue): Record<string, string> {
  return {
    Spec: escapeLine(issue.spec_context),
    Assignee: escapeLine(issue.assignee),
    Claimed: escapeLine(claimText(issue)),
    Review: escapeLine(reviewText(issue)),
    Labels: escapeLine(stringsOf(issue.labels).join(', ')),
    ...Object.fromEntries(
      ADDED_FIELDS.filter(({ kind }) => kind !== 'text').map((field) => [
        field.label,
        field.kind === 'time' ? shortTime(issue[field.name]) : escapeLine(fieldText(issue, field)),
      ]),
    ),
    Deferred: deferralOf(issue),
    Created: shortTime(issue.created_at),
    Updated: shortTime(issue.updated_at),
    Closes: issue.closes_with_children === true && issue.status !== 'closed' ? 'with its last child' : '',
    Closed: [shortTime(issue.closed_at), escapeLine(issue.close_reason)].filter(Boolean).join('  '),
    Beads: isObject(issue.beads_migration) ? escapeLine(issue.beads_migration.original_id) : '',
  };
}

function claimText(issue: Issue): string {
  const [claim, end] = [claimOf(issue), leaseEnd(issue)];
  if (!claim) return '';
  const ending =
    end === undefined ? 'rests' : `${end > Date.now() ? 'ends' : 'ended'} ${shortTime(new Date(end).toISOString())}`;
  return `${shortTime(claim.at)} by ${describeHolder(claim)}${hasLease(issue) ? `; the lease ${ending}` : ''}`;
}

function reviewText(issue: Issue): string {
  const review = submissionOf(issue);
  if (!review) return '';
  const { at, by, to, branch, commit, pr } = review;
  const who = `${shortTime(at)} by ${textOf(by)}${to ? `, for ${textOf(to)}` : ''}`;
  return [who, `${textOf(branch)} at ${commit.slice(0, 7)}`, textOf(pr)].filter(Boolean).join('; ');
}

function deferralOf({ deferred, defer_until: until }: Issue): string {
  if (deferred === true) return named('until `sl undefer`');
  return until ? `until ${shortTime(until)}` : '';
}

function sectionsOf(details: IssueDetails, epicReport: string): Record<string, string> {
  const { issue, checklist, links, progress, comments, other_fields: otherFields } = details;
  const items = checklist.map(({ item, checked }, index) => `${index + 1}. [${checked ? 'x' : ' '}] ${textOf(item)}`);
  return {
    Conflicts: conflictLines(details),
    ...Object.fromEntries(
      SETTABLE_FIELDS.filter(({ kind }) => kind === 'text' || kind === 'checklist').map(({ name, kind, label }) => [
        label,
        kind === 'text' ? prose(issue[name]) : lines(items.map((item) => hang(escapeLine(item), '1. [x] '.length))),
      ]),
    ),
    Parent: linkLines(links.parent),
    [`Children (${progress.closed} of ${progress.total} closed)`]: linkLines(links.children),
    Progress: epicReport,
    'Blocked by': linkLines(links.blocked_by),
    'Also waits for': linkLines(indirectBlockers(details)),
    Blocks: linkLines(links.blocks),
    Related: linkLines(links.related),
    'Discovered from': linkLines(links.discovered_from),
    Commits: commitLines(details),
    'Other fields': lines(otherFields.map((field) => hang(`${escapeLine(field)}: ${preview(issue[field], 400)}`, 2))),
    [`Comments (${comments.length})`]: comments.map((comment) => commentBlock(comment, issue)).join('\n\n'),
  };
}

function indirectBlockers({ waits_for: blockers }: IssueDetails): LinkedIssue[] {
  return blockers.flatMap(({ id, title, status, via }) =>
    via === undefined ? [] : { id, found: { title: `${title} (through ${via})`, status: status as Issue['status'] } },
  );
}

function linkLines(linked: readonly LinkedIssue[]): string {
  const statusColumns = linked.reduce((most, { found }) => Math.max(most, escapeLine(found?.status).length), 0);
  return lines(
    linked.map(({ id, found }) => {
      const name = style.cyan(escapeLine(id));
      if (!found) return `${name}  ${style.dim('not in this ledger')}`;
      const status = statusPaint(found.status)(escapeLine(found.status).padEnd(statusColumns));
      return hang(`${name}  ${status}  ${escapeLine(found.title)}`, escapeLine(id).length + statusColumns + 4);
    }),
  );
}

function conflictLines({ conflicts }: IssueDetails): string {
  if (conflicts.length === 0) return '';
  return lines(
    conflicts.map(({ field, ours, theirs }) => {
      const values = field === null ? '' : `: ${preview(ours, 30)} or ${preview(theirs, 30)}`;
      return hang(`${style.yellow(escapeLine(field ?? 'the whole issue'))}${values}`, 2);
    }),
    style.dim(named('`sl conflicts` shows who wrote which, and how to decide.')),
  );
}

function commitLines({ commits }: IssueDetails): string {
  const describe = ({ commit, date, subject, author }: CodeCommit): string => {
    const start = `${commit.slice(0, 7)}  ${date.slice(0, 10)}  `;
    return hang(`${style.dim(start)}${escapeLine(subject)} ${style.dim(`(${escapeLine(author)})`)}`, start.length);
  };
  return lines(atMost(MOST_COMMITS, commits, describe, style.dim));
}

function roleOf({ id, question, to, answers }: Comment, issue: Issue): string {
  if (!question) return answers === undefined ? '' : `answers ${answers}`;
  return `asks ${to ?? 'anyone'}${openQuestions(issue).some((open) => open.id === id) ? ', unanswered' : ''}`;
}

function commentBlock(comment: Comment, issue: Issue): string {
  const { id, author, created_at: time, text, edited_at } = comment;
  const facts = [shortTime(time), escapeLine(id), escapeLine(roleOf(comment, issue)), edited_at && '(edited)']
    .filter(Boolean)
    .join('  ');
  const heading = hang(`${style.cyan(escapeLine(author || 'unknown'))}  ${style.dim(facts)}`, 0);
  return lines(heading, indent(prose(text, 2 * INDENT.length)));
}

function prose(text: unknown, margin = INDENT.length): string {
  return wrap(escapeBlock(text), textWidth() - margin);
}

/** Wraps one line, so that it goes on under that column. */
function hang(line: string, column: number, width = textWidth() - INDENT.length): string {
  return wrap(line, width, ' '.repeat(column));
}
