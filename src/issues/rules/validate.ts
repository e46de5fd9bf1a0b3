import { fieldOf, stringifyJson } from '../../../merge/codec/json.js';
import { differingFields } from '../../../merge/equality.js';
import type { JsonObject } from '../../../merge/types.js';
import { ISSUE_FIELDS } from '../../model/issue-fields.js';
import { invalidField } from '../../text/errors.js';
import { kindOf } from './kinds.js';

const RULES = new Map(ISSUE_FIELDS.map((field) => [field.name, { ...field, ...kindOf(field) }]));

export function fitsField(field: string, value: unknown): boolean {
  const rule = RULES.get(field);
  if (!rule || (!rule.isRequired && (value === undefined || value === null))) return true;
  return rule.schema.safeParse(value).success;
}

/** Each broken rule, with the field and what it allows. */
export function findFaults(record: JsonObject, fields: Iterable<string> = RULES.keys()): string[] {
  return [...fields].flatMap((field) => {
    const value = fieldOf(record, field);
    if (fitsField(field, value)) return [];
    const shown =
      field === 'title' && typeof value === 'string'
        ? `${Buffer.byteLength(value.trim())} bytes`
        : stringifyJson(value).slice(0, 80);
    return `${field} must be ${RULES.get(field)?.expected}; ${value === undefined ? 'it is missing' : `got ${shown}`}`;
  });
}

/** Only what a write changes is judged, so that a record that came in broken can still be worked on and repaired. */
export function validateChanges(before: JsonObject | undefined, after: JsonObject): void {
  const fields = [...(before ? differingFields(before, after) : RULES.keys())];
  const first = fields.find((field) => !fitsField(field, fieldOf(after, field)));
  if (first !== undefined) throw invalidField(first, `${findFaults(after, fields).join('. ')}.`);
}
