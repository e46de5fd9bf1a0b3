import { isObject } from '../../merge/codec/json.js';
import type { Row } from '../../merge/codec/row.js';
import type { Json } from '../../merge/types.js';

export const GO_LINE_LIMIT = 64 * 1024;

type Fits = (value: Json) => boolean;

// Stricter than the times that we read: no space for the T, no lower case, and a colon in the zone.
const GO_TIME =
  /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)$/;

const text: Fits = (value) => typeof value === 'string';
const time: Fits = (value) => typeof value === 'string' && GO_TIME.test(value) && isRealDay(value.slice(0, 10));
const ISSUE = struct({
  ...Object.fromEntries(
    'title description status issue_type spec_context assignee notes design acceptance_criteria parentId'
      .split(' ')
      .map((field) => [field, text]),
  ),
  priority: Number.isInteger,
  created_at: time,
  updated_at: time,
  closed_at: time,
  blocked_by: listOf(text),
  blocks: listOf(text),
  labels: listOf(text),
  definition_of_done: struct({
    items: listOf(struct({ item: text, checked: (value) => typeof value === 'boolean', verified_at: time })),
  }),
  beads_migration: struct({ original_id: text, migrated_at: time }),
});

/** SpecLedger's Go program skips a line that does not fit its types, and then writes the file without it. */
export function isUndecodableInGo(row: Row): boolean {
  // It refuses 1.0 for a whole number, which parsing would hide.
  const hasFractionalPriority = /"priority"\s*:\s*-?\d+[.eE]/.test(row.bytes.toString('latin1'));
  return row.bytes.length >= GO_LINE_LIMIT || hasFractionalPriority || !ISSUE(row.value);
}

function struct(fields: Record<string, Fits>): Fits {
  return (value) =>
    isObject(value) &&
    // Go matches keys in any letter case.
    Object.entries(value).every(([key, inner = null]) => {
      const fits = Object.entries(fields).find(([name]) => name.toLowerCase() === key.toLowerCase())?.[1];
      return inner === null || fits === undefined || fits(inner);
    });
}

function listOf(fits: Fits): Fits {
  return (value) => Array.isArray(value) && value.every((item) => item === null || fits(item));
}

function isRealDay(day: string): boolean {
  return new Date(day).toISOString().startsWith(day);
}
