import { textOf } from '../../../merge/codec/json.js';
import { deadlineOf, isOverdue } from '../../issues/rules/due.js';
import { dueText } from '../../issues/views/field-text.js';
import type { PageRow } from '../../issues/views/types.js';
import type { Issue } from '../../model/issue-types.js';
import { fold, wordsOf } from '../../text/rank.js';
import { type Column, fitsScreen, renderTable, screenWidth } from '../terminal/table.js';
import { escapeLine, lines, style } from '../terminal/text.js';
import { truncate, widthOf } from '../terminal/width.js';
import { statusPaint } from './issue-line.js';

export const ID_COLUMN: Column = { heading: 'ID', isFixed: true, paint: () => style.cyan };

const [LONGEST_NAME, SHORTEST_TITLE, MOST_BLOCKERS] = [12, 24, 3];
const QUESTION = 'needs answer';
const issueIn = ({ record }: PageRow): Issue => record as Issue;

/** A table where it fits whole. Elsewhere the title gets the room, and only what is unusual is said after it. */
export function issueRows(rows: readonly PageRow[], query = ''): string {
  const columns = columnsFor(rows);
  const cells = rows.map((row) => columns.map(([, cell]) => cell(issueIn(row), row)));
  const headings = columns.map(([column]) => column);
  const fits = fitsScreen([headings.map(({ heading }) => heading), ...cells]);
  const [heading, ...drawn] = fits
    ? renderTable(headings, cells).split('\n')
    : [undefined, ...rows.map((row) => issueLine(row))];
  const words = wordsOf(query);
  return lines(
    heading,
    rows.flatMap((row, index) => [drawn[index] ?? '', ...reasonsOf(row, words)]),
  );
}

export function fieldsTable(rows: readonly PageRow[]): string {
  const fields = Object.keys(rows[0]?.record ?? {});
  const cellOf = (value: unknown): unknown => (Array.isArray(value) ? value.map(textOf).join(', ') : value);
  return renderTable(
    fields.map((field) => (field === 'id' ? ID_COLUMN : field.toUpperCase())),
    rows.map(({ record }) => fields.map((field) => cellOf(record[field]))),
  );
}

export function issueLine(row: PageRow, indent = ''): string {
  const issue = issueIn(row);
  const [id, priority] = [escapeLine(issue.id), `P${escapeLine(issue.priority ?? 0)}`];
  const kind = kindOf(issue, row);
  const tags = [
    kind !== 'task' && kind,
    stateOf(issue, row) !== 'open' && stateOf(issue, row),
    row.has_question && QUESTION,
    dueOf(issue),
    issue.assignee && truncate(escapeLine(issue.assignee), LONGEST_NAME),
  ].filter(Boolean);
  const suffix = tags.length > 0 ? ` [${tags.join(', ')}]` : '';
  const room = screenWidth() - widthOf(`${indent}${id} ${priority} `);
  const title = truncate(escapeLine(issue.title), Math.max(Math.min(SHORTEST_TITLE, room), room - widthOf(suffix)));
  const paint = issue.status === 'in_progress' ? style.yellow : style.dim;
  return `${indent}${style.cyan(id)} ${priority} ${title}${suffix && paint(truncate(suffix, room - widthOf(title)))}`;
}

/** Columns that would say the same on every row, or nothing, are left out. */
function columnsFor(rows: readonly PageRow[]): [Column, (issue: Issue, row: PageRow) => unknown][] {
  const issues = rows.map(issueIn);
  const columns: ReturnType<typeof columnsFor> = [
    [ID_COLUMN, ({ id }) => id],
    [{ heading: 'P' }, ({ priority }) => `P${escapeLine(priority ?? 0)}`],
    [{ heading: 'STATUS', paint: statusPaint }, ({ status }) => status],
    [{ heading: 'TYPE' }, (issue) => issue.step_type ?? issue.issue_type],
    [{ heading: 'TITLE' }, ({ title }, row) => `${textOf(title)}${marksOf(row)}`],
  ];
  if (issues.some((issue) => issue.due_at)) columns.push([{ heading: 'DUE' }, (issue) => dueText(issue.due_at)]);
  if (issues.some(({ assignee }) => assignee)) columns.push([{ heading: 'ASSIGNEE' }, ({ assignee }) => assignee]);
  if (issues.some((issue) => issue.spec_context !== issues[0]?.spec_context))
    columns.push([{ heading: 'SPEC', paint: () => style.dim }, (issue) => issue.spec_context]);
  return columns;
}

function marksOf(row: PageRow): string {
  const marks = [
    progressOf(row),
    holdOf(row),
    row.is_in_review && 'in review',
    row.has_lapsed && 'lease ended',
    row.has_question && QUESTION,
    isOverdue(issueIn(row)) && 'overdue',
  ].filter(Boolean);
  return marks.length > 0 ? ` [${marks.join(', ')}]` : '';
}

function progressOf({ progress }: PageRow): string | undefined {
  return progress && `${progress.closed}/${progress.total}`;
}

function holdOf(row: PageRow): string | undefined {
  if (row.is_deferred) return 'deferred';
  return row.is_blocked && !row.waits_for ? 'blocked' : undefined;
}

function dueOf(issue: Issue): string | undefined {
  if (issue.status === 'closed' || deadlineOf(issue.due_at) === undefined) return undefined;
  return isOverdue(issue) ? 'overdue' : `due ${dueText(issue.due_at).slice(0, 10)}`;
}

function kindOf(issue: Issue, row: PageRow): string {
  return [escapeLine(issue.step_type ?? issue.issue_type), progressOf(row)].filter(Boolean).join(' ');
}

function stateOf({ status }: Issue, row: PageRow): string {
  if (row.is_in_review) return 'in review';
  if (row.has_lapsed) return 'lease ended';
  return (status === 'open' ? holdOf(row) : undefined) ?? escapeLine(status);
}

/** The lines under an issue: what it waits for, or where the words of a search are. */
function reasonsOf({ waits_for: blockers = [], match }: PageRow, words: readonly string[]): string[] {
  const fit = (text: string): string => truncate(`    ${escapeLine(text)}`, screenWidth());
  const reasons = blockers
    .slice(0, MOST_BLOCKERS)
    .map(({ id, title, via }) =>
      style.dim(fit(`waits for ${id}${via === undefined ? '' : ` (through ${via})`} ${title}`)),
    );
  const others = blockers.slice(MOST_BLOCKERS).map(({ id }) => id);
  if (others.length > 0) reasons.push(style.dim(fit(`and ${others.length} more: ${others.join(', ')}`)));
  const highlight = (part: string): string =>
    words.some((word) => fold(part).includes(word)) ? style.bold(part) : style.dim(part);
  if (match) reasons.push(fit(`${match.field}: ${match.text}`).replace(/\S+/g, highlight));
  return reasons;
}
