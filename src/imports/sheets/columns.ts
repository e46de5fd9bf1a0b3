import { addTo } from '../../../merge/multimap.js';
import { ADDED_FIELDS } from '../../model/issue-fields.js';
import { invalid } from '../../text/errors.js';
import type { HeaderScore, Sheet } from '../../text/sheet.js';
import { closestName } from '../../text/suggest.js';

/** The headers that each field has elsewhere, the best first. A field's own name comes before them all. */
const HEADERS: Record<string, string> = {
  ...Object.fromEntries(ADDED_FIELDS.map(({ name, label }) => [name, label])),
  id: '',
  external_ref: 'issue key, work item key, key, identifier, ticket',
  number: 'issue id, work item id, issue number, task id, iid, no, #',
  url: 'html url, issue url',
  title: 'summary, issue title, subject, task name, name, task, issue',
  status: 'state, status category',
  priority: 'prio',
  issue_type: 'type, work type, work item type, kind',
  spec_context: 'spec',
  assignee: 'assignees, assigned to, assignee username, owner',
  labels: 'label, tags, tag',
  parentId: 'parent key, parent, parent issue, epic link',
  blocked_by: 'depends on, inward issue link (blocks)',
  blocks: 'blocking, outward issue link (blocks)',
  related: 'related to, relates to, inward issue link (relates), outward issue link (relates)',
  created_at: 'created, created on, created date, date created, creation date',
  updated_at: 'updated, updated on, updated date, last updated, last modified, modified',
  closed_at: 'closed, closed on, closed date, resolved, resolution date, completed, completed at',
  due_at: 'due, due date, deadline',
  // A column called Estimate most often counts points.
  estimated_minutes: '',
  canceled_at: 'canceled, cancelled, cancelled at',
  close_reason: 'resolution, state reason',
  description: 'body, details',
  design: '',
  notes: 'note',
  acceptance_criteria: '',
  definition_of_done: 'checklist, dod',
  comments: 'comment',
  other_fields: '',
};

/** These take all their columns, since Jira has a column for each label. Any other field takes its best one. */
const REPEATABLE = new Set('status labels parentId blocked_by blocks related comments'.split(' '));
const NAMING_FIELDS = ['title', 'id', 'external_ref'];
const ISSUE_URL = /^https?:\/\/.*\/(?:issues?|pull|browse|work_items)\/[\w-]+/i;

type Meaning = { field: string; rank: number };

const MEANINGS = new Map(
  Object.entries(HEADERS).flatMap(([field, others]) =>
    [field, ...others.split(', ')]
      .filter(Boolean)
      .map((name, rank): [string, Meaning] => [fold(name), { field, rank }]),
  ),
);

/** The fields that `--map` gives to headers. A header with no field is left out. */
export type HeaderMap = ReadonlyMap<string, string | undefined>;

export interface Columns {
  /** The positions of each field's columns. */
  byField: Map<string, number[]>;
  /** The headers of the columns that hold something and are not read. */
  unused: string[];
}

/** Letter case, spaces and punctuation don't count, nor do the wrappings in "Custom field (Epic Link)" and "Created (UTC)". */
export function fold(name: string): string {
  const bare = name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/^\s*custom field|\(utc\)/g, '');
  return bare.replace(/[^\p{L}\p{N}]/gu, '') || bare.trim();
}

export function parseHeaderMap(map: Record<string, string> = {}): HeaderMap {
  return new Map(
    Object.entries(map).map(([header, name]) => {
      const field = MEANINGS.get(fold(name))?.field;
      if (field !== undefined || name.trim() === '') return [fold(header), field];
      const near = closestName(name, Object.keys(HEADERS));
      throw invalid(
        `--map names the field "${name}", which import does not have.`,
        near ? `Did you mean ${near}?` : `The fields are: ${Object.keys(HEADERS).join(', ')}.`,
      );
    }),
  );
}

export function headerScore(map: HeaderMap): HeaderScore {
  return (cells) => {
    const fields = new Set(cells.flatMap((cell) => meaningOf(cell, map)?.field ?? []));
    return NAMING_FIELDS.some((field) => fields.has(field)) ? fields.size : 0;
  };
}

export function findColumns({ headers, rows }: Sheet, map: HeaderMap): Columns {
  const absent = [...map.keys()].find((name) => !headers.some((header) => fold(header) === name));
  if (absent !== undefined)
    throw invalid(`--map names the column "${absent}", which is not there.`, `The columns are: ${headers.join(', ')}.`);
  const valuesAt = (at: number): string[] => rows.map(({ cells }) => cells[at]?.trim() ?? '').filter(Boolean);
  const meant = headers
    .flatMap((header, at) => {
      const meaning = meaningOf(header, map);
      return meaning && (map.has(fold(header)) || fits(meaning.field, valuesAt(at))) ? [{ ...meaning, at }] : [];
    })
    .toSorted((first, second) => first.rank - second.rank);
  const byField = new Map<string, number[]>();
  for (const { field, at } of meant) if (REPEATABLE.has(field) || !byField.has(field)) addTo(byField, field, at);
  const used = new Set([...byField.values()].flat());
  const unused = headers.flatMap((header, at) =>
    used.has(at) || map.has(fold(header)) || valuesAt(at).length === 0 ? [] : header || `column ${at + 1}`,
  );
  return { byField, unused: [...new Set(unused)] };
}

function meaningOf(header: string, map: HeaderMap): Meaning | undefined {
  if (!map.has(fold(header))) return MEANINGS.get(fold(header));
  const field = map.get(fold(header));
  return field === undefined ? undefined : { field, rank: -1 };
}

/** Some headers have a second meaning: "Comments" may count them, "URL" may be any link, and "Closed" may say yes. */
function fits(field: string, values: readonly string[]): boolean {
  if (field === 'url') return values.every((value) => ISSUE_URL.test(value));
  if (field === 'comments') return values.some((value) => !/^\d+$/.test(value));
  if (field.endsWith('_at')) return !values.some((value) => /^(?:yes|no|true|false|x)$/i.test(value));
  return true;
}
