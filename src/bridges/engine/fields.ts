import { isObject, stringsOf, textOf } from '../../../merge/codec/json.js';
import type { JsonObject } from '../../../merge/types.js';
import { ISSUE_TYPES, STATUSES } from '../../model/issue-types.js';
import type { Field, Fields, SetField } from '../adapter.js';

export type Value = Fields[Field];

/** The base of a new link: whatever differs from it counts as that side's edit. */
export const BLANK: Fields = {
  title: '',
  description: '',
  status: 'open',
  priority: 2,
  issue_type: 'task',
  labels: [],
  assignee: '',
  parentId: '',
  blocked_by: [],
};

export const FIELDS = Object.keys(BLANK) as Field[];

/** A record that came from a file may break the types. What can't be read counts as blank. */
export function fieldsOf(record: JsonObject): Fields {
  const { priority } = record;
  return {
    title: textOf(record.title),
    description: textOf(record.description),
    status: STATUSES.find((status) => status === record.status) ?? BLANK.status,
    priority: [0, 1, 2, 3, 4, 5].find((level) => level === priority) ?? BLANK.priority,
    issue_type: ISSUE_TYPES.find((type) => type === record.issue_type) ?? BLANK.issue_type,
    labels: [...new Set(stringsOf(record.labels))],
    assignee: textOf(record.assignee),
    parentId: textOf(record.parentId),
    blocked_by: [...new Set(stringsOf(record.blocked_by))],
  };
}

/** Only the fields that the record has. */
export function someFieldsOf(record: unknown): Partial<Fields> | undefined {
  if (!isObject(record)) return undefined;
  const given = FIELDS.filter((field) => record[field] !== undefined);
  return pick(fieldsOf(record), given);
}

export function isSetField(field: Field): field is SetField {
  return field === 'labels' || field === 'blocked_by';
}

export function isSame(first: Value | undefined, second: Value | undefined): boolean {
  if (!Array.isArray(first) || !Array.isArray(second)) return first === second;
  return first.every((item) => second.includes(item)) && second.every((item) => first.includes(item));
}

/** The fields that `next` has, with another value than `previous`. */
export function changedFields(previous: Fields, next: Partial<Fields>): Field[] {
  return FIELDS.filter((field) => next[field] !== undefined && !isSame(previous[field], next[field]));
}

export function pick(fields: Partial<Fields>, names: readonly Field[]): Partial<Fields> {
  return Object.fromEntries(names.map((name) => [name, fields[name]]));
}

export function differences(previous: Fields, next: Fields): Partial<Fields> {
  return pick(next, changedFields(previous, next));
}

export function setField(fields: Partial<Fields>, field: Field, value: Value): void {
  Object.assign(fields, { [field]: value });
}

/** Services keep a label in the letter case in which they first met it. */
export function findItem(items: readonly string[], wanted: string): string | undefined {
  return items.find((item) => item === wanted) ?? items.find((item) => item.toLowerCase() === wanted.toLowerCase());
}

export function without(items: readonly string[], others: readonly string[]): string[] {
  return items.filter((item) => findItem(others, item) === undefined);
}
