import { withFields } from '../../../merge/codec/json.js';
import { hexDigest } from '../../../merge/hash.js';
import type { JsonObject } from '../../../merge/types.js';
import { ADDED_FIELDS } from '../../model/issue-fields.js';
import { splitList } from '../../text/input.js';
import { tryDate } from '../../text/sheet-dates.js';
import { fitTitle } from '../../issues/rules/values.js';
import type { Cells } from './cells.js';
import { fromCell, TEXT_COLUMNS } from '../../issues/views/csv-columns.js';
import { isDropped, isParked, priorityNamed, statusNamed, typeNamed } from './vocabulary.js';

/** A row from another tracker, or typed by hand, without its links. `unknownWords` gathers the labels such as `type:Spike`. */
export function readForeignRow(cells: Cells, unknownWords: Set<string>): JsonObject {
  const labels = splitList(cells.all('labels').flatMap((cell) => cell.split(/[;\n]/)));
  const known = <T>(field: string, prefix: string, named: (word: string) => T | undefined): T | undefined => {
    const word = cells.first(field);
    if (word === undefined || named(word) !== undefined) return word === undefined ? undefined : named(word);
    labels.push(`${prefix}:${word}`);
    unknownWords.add(`${prefix}:${word}`);
    return undefined;
  };
  known('status', 'status', statusNamed);
  const fields: JsonObject = {
    ...Object.fromEntries(TEXT_COLUMNS.map((field) => [field, cells.first(field)])),
    ...Object.fromEntries(
      ADDED_FIELDS.map(({ name, kind }) => [
        name,
        kind === 'time' ? cells.date(name) : fromCell(name, cells.first(name) ?? ''),
      ]),
    ),
    ...readTitle(cells),
    ...readProgress(cells),
    priority: known('priority', 'priority', priorityNamed),
    issue_type: known('issue_type', 'type', typeNamed),
    spec_context: cells.first('spec_context'),
    assignee: cells.first('assignee')?.replace(/^unassigned$/i, '') || undefined,
    created_at: cells.date('created_at'),
    updated_at: cells.date('updated_at'),
    definition_of_done: fromCell('definition_of_done', cells.first('definition_of_done') ?? ''),
    comments: readComments(cells),
  };
  return withFields(fields, { labels: labels.length > 0 ? labels : undefined });
}

/** Jira writes DATE;AUTHOR;TEXT. The id comes from the cell, so that a second import knows the comment. */
export function readComments(cells: Cells): JsonObject[] | undefined {
  const comments = cells.all('comments').map((cell) => {
    const [, date = '', author, text] = /^([^;\n]+);([^;\n]*);(.*)$/s.exec(cell) ?? [];
    const time = cells.at('comments', () => tryDate(date, cells.orderOf('comments')));
    const id = `c-${hexDigest('sha256', cell).slice(0, 12)}`;
    return time === undefined ? { id, text: cell } : { id, author, created_at: time, text };
  });
  return comments.length > 0 ? comments : undefined;
}

/** A title that is too long for us is cut, and the description starts with all of it. */
function readTitle(cells: Cells): JsonObject {
  const whole = cells.first('title')?.replace(/\s*\n\s*/g, ' ');
  if (whole === undefined) return {};
  const title = fitTitle(whole);
  if (title === whole.trim()) return { title };
  return { title, description: [whole, ...cells.all('description')].join('\n\n') };
}

/** Of GitHub's State and Status, or Jira's Status and its category, the furthest counts. With neither, a closing date does. */
function readProgress(cells: Cells): JsonObject {
  const words = cells.all('status');
  const statuses = words.map(statusNamed);
  const closedAt = cells.date('closed_at') ?? cells.date('canceled_at');
  const named = (['closed', 'in_progress', 'open'] as const).find((status) => statuses.includes(status));
  const status = named ?? (closedAt === undefined ? undefined : 'closed');
  if (status !== 'closed') return { status, close_reason: undefined, deferred: words.some(isParked) || undefined };
  return { status, closed_at: closedAt, close_reason: cells.first('close_reason') ?? words.find(isDropped) };
}
