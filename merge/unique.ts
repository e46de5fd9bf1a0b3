import { fieldOf, textOf } from './codec/json.js';
import { addTo } from './multimap.js';
import type { JsonObject, JsonRecord } from './types.js';

/** What a record holds in the fields of a unique rule. As in SQL, a missing value equals no other, and true is 1. */
export function uniqueKey(record: JsonObject | undefined, fields: readonly string[]): string | undefined {
  const values = fields.map((field) => fieldOf(record, field) ?? null);
  if (values.includes(null)) return undefined;
  return JSON.stringify(values.map((value) => textOf(typeof value === 'boolean' ? Number(value) : value)));
}

/** The groups of records that break a unique rule. */
export function findRepeats(records: readonly JsonRecord[], fields: readonly string[]): JsonRecord[][] {
  const groups = new Map<string, JsonRecord[]>();
  for (const record of records) {
    const key = uniqueKey(record, fields);
    if (key !== undefined) addTo(groups, key, record);
  }
  return [...groups.values()].filter((group) => group.length > 1);
}
