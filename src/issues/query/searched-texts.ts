// What a search of the issues looks at. It is pure, so an exported site searches alike.
import { stringsOf, textOf } from '../../../merge/codec/json.js';
import type { Comment } from '../../model/comments.js';
import { ADDED_FIELDS } from '../../model/issue-fields.js';
import type { Issue } from '../../model/issue-types.js';
import type { Weighted } from '../../text/rank.js';
import type { Match } from '../views/types.js';

/** Where the words of a search are, when the title does not show them all. */
export const BODY_FIELDS = [
  'description',
  'design',
  'notes',
  'acceptance_criteria',
  'close_reason',
  'assignee',
  'external_ref',
  ...ADDED_FIELDS.filter(({ kind }) => kind === 'line' || kind === 'text').map(({ name }) => name),
];
/** Of a match in the heading, the labels and the body. */
const WEIGHTS = [5, 3, 1];

export function textsOf(issue: Issue, comments: readonly Comment[]): Weighted[] {
  const body = bodyOf(issue, comments).map(({ text }) => text);
  return weighted([headingOf(issue), stringsOf(issue.labels).join(' '), body.join(' ')]);
}

export function weighted(texts: readonly string[]): Weighted[] {
  return texts.map((text, at) => [text, WEIGHTS[at] ?? 0]);
}

export function headingOf(issue: Issue): string {
  return `${issue.id} ${textOf(issue.title)}`;
}

export function bodyOf(issue: Issue, comments: readonly Comment[]): Match[] {
  const said = Array.isArray(issue.comments)
    ? comments.map(({ author, text }) => `${author}: ${text}`)
    : [textOf(issue.comments)];
  return [
    ...BODY_FIELDS.map((field) => ({ field, text: textOf(issue[field]) })),
    ...said.map((text) => ({ field: 'comments', text })),
    { field: 'beads_migration', text: textOf(issue.beads_migration) },
  ];
}
