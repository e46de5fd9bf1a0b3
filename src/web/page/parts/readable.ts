// Stored values in words. Records come from files, so a value of any shape must come out as something.
import { dueText, formText } from '../../../issues/views/field-text.js';
import type { Json } from '../../../../merge/types.js';
import { fieldNamed } from '../../../model/issue-fields.js';
import type { Issue } from '../../../model/issue-types.js';
import { inWords } from '../../../model/team-text.js';
import { fieldName, textOf } from './format.js';

/** A field, or the way to a part of one. The empty path is a whole record. */
export type Path = readonly string[];
export type TitleOf = (id: string) => string | undefined;
type Fields = Record<string, unknown>;

/** They only serve the program. */
export const BOOKKEEPING_FIELDS = ['updated_at', 'plan_item', 'imported_from'];

const NAMES = new Map([
  ['active_claim', 'claim'],
  ['submission', 'review'],
  ['due_at', 'due'],
  ['estimated_minutes', 'estimate'],
  ['defer_until', 'deferred to'],
  ['external_ref', 'reference'],
]);
const TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d/;

export function readable(path: Path, value: unknown, titleOf: TitleOf = () => undefined): string {
  const [field, ...deeper] = path;
  if (field === undefined) return isFields(value) ? recordText(value, titleOf) : spelled(value);
  const items = itemsOf(path, value, titleOf);
  if (items) return items.join(isLineByLine(path, value) ? '\n' : ', ');
  if (deeper.length > 0) return itemText(field, value);
  if (field === 'priority' && typeof value === 'number') return `P${value}`;
  if (field === 'status' && value === 'in_progress') return 'in progress';
  if (field === 'estimated_minutes') return formText({ [field]: value } as Issue, { name: field });
  if (holdsIds(field) && typeof value === 'string') return withTitle(value, titleOf);
  if (/_(?:at|until)$/.test(field) && TIME.test(textOf(value))) return dueText(value);
  return spelled(inWords(field, value as Json));
}

/** Values that differ never read the same: where words would hide the difference, both are given as they are stored. */
export function readablePair(path: Path, values: [unknown, unknown], titleOf?: TitleOf): [string, string] {
  const both = (say: (value: unknown) => string): [string, string] => [say(values[0]), say(values[1])];
  const worded = both((value) => readable(path, value, titleOf));
  const attempts = [worded, both(spelled), both((value) => JSON.stringify(value ?? null))];
  return attempts.find(([first, second]) => first !== second) ?? worded;
}

/** A list's items, each in words. */
export function itemsOf(path: Path, value: unknown, titleOf: TitleOf): string[] | undefined {
  const [field = ''] = path;
  const list = field === 'definition_of_done' && path.length === 1 && isFields(value) ? value.items : value;
  if (!Array.isArray(list)) return undefined;
  return list.map((item) =>
    holdsIds(field) && typeof item === 'string' ? withTitle(item, titleOf) : itemText(field, item),
  );
}

export function pathName([field, ...deeper]: Path): string {
  if (field === undefined) return 'whole record';
  if (field === 'comments' && deeper.length > 0) return 'a comment';
  const [, item, ...rest] = deeper;
  if (field === 'definition_of_done' && item !== undefined)
    return [`checklist item “${item}”`, ...rest.map(fieldName)].join(': ');
  return [NAMES.get(field) ?? fieldName(field), ...deeper.map(fieldName)].join(': ');
}

export function holdsIds(field: string): boolean {
  const kind = fieldNamed(field)?.kind;
  return kind === 'issue' || kind === 'issues' || field === 'duplicate_of';
}

function recordText(record: Fields, titleOf: TitleOf): string {
  return Object.keys(record)
    .filter((field) => !BOOKKEEPING_FIELDS.includes(field))
    .map((field) => labelled(pathName([field]), readable([field], record[field], titleOf)))
    .filter(Boolean)
    .join('\n');
}

function itemText(field: string, item: unknown): string {
  if (!isFields(item)) return spelled(item);
  if (field === 'comments' && item.text)
    return `${textOf(item.author) || 'Unknown'}${roleOf(item)}: ${textOf(item.text)}`;
  if (item.item) return `[${item.checked ? 'x' : ' '}] ${textOf(item.item)}`;
  return spelled(item).replaceAll('\n', ', ');
}

function roleOf({ question, to, answers }: Fields): string {
  if (question === true) return to ? ` asks ${textOf(to)}` : ' asks';
  return answers ? ' answers' : '';
}

function isLineByLine([field = '']: Path, value: unknown): boolean {
  return holdsIds(field) || !Array.isArray(value) || value.some(isFields);
}

function withTitle(id: string, titleOf: TitleOf): string {
  return `${id} ${titleOf(id) ?? ''}`.trim();
}

/** An object is a line for each key. */
function spelled(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (Array.isArray(value)) return value.map(spelled).join(value.some(isFields) ? '\n' : ', ');
  if (!isFields(value)) return textOf(value);
  const lines = Object.entries(value).map(([key, part]) => labelled(key.replaceAll('_', ' '), spelled(part)));
  return lines.filter(Boolean).join('\n');
}

function labelled(label: string, text: string): string {
  return text && `${label}:${text.includes('\n') ? `\n${text}`.replaceAll('\n', '\n  ') : ` ${text}`}`;
}

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
