import * as z from 'zod/mini';
import { fieldOf, stringifyJson } from '../../../merge/codec/json.js';
import { differingFields } from '../../../merge/equality.js';
import type { JsonObject } from '../../../merge/types.js';
import { ISSUE_TYPES, STATUSES } from '../../model/issue-types.js';
import { invalidField } from '../../text/invalid-field.js';
import { isSpecName, MAX_TITLE_BYTES } from './values.js';

type Rule = [schema: z.ZodMiniType, expected: string];

const instant = z.iso.datetime({ offset: true }).check(z.regex(/T\d\d:\d\d:\d\d/));
const time: Rule = [instant, 'a time such as 2026-03-01T14:30:00Z'];
const text: Rule = [z.nullish(z.string()), 'text'];
const texts: Rule = [z.nullish(z.array(z.string())), 'a list of texts'];
const item = z.object({ item: z.string(), checked: z.nullish(z.boolean()), verified_at: z.nullish(instant) });

/** SpecLedger's validation rules, and the types without which its Go program can't read a line. */
const RULES = new Map<string, Rule>([
  ['id', [z.string().check(z.regex(/^SL-[0-9a-f]{6}$/)), 'SL- and six lower-case hex digits']],
  [
    'title',
    [
      z.string().check(z.refine((title) => title.trim() !== '' && Buffer.byteLength(title) <= MAX_TITLE_BYTES)),
      `1 to ${MAX_TITLE_BYTES} bytes of text`,
    ],
  ],
  ['status', [z.enum(STATUSES), `one of: ${STATUSES.join(', ')}`]],
  ['priority', [z.nullish(z.int().check(z.minimum(0), z.maximum(5))), 'a whole number from 0 to 5']],
  ['issue_type', [z.enum(ISSUE_TYPES), `one of: ${ISSUE_TYPES.join(', ')}`]],
  [
    'spec_context',
    [
      z.nullish(z.string().check(z.refine((spec) => spec === '' || isSpecName(spec)))),
      'a name such as 010-login, or migrated',
    ],
  ],
  ['created_at', time],
  ['updated_at', time],
  ['closed_at', [z.nullish(instant), time[1]]],
  [
    'definition_of_done',
    [
      z.nullish(z.object({ items: z.nullish(z.array(item)) })),
      'an object whose items each have a text "item" and a boolean "checked"',
    ],
  ],
  [
    'beads_migration',
    [
      z.nullish(z.object({ original_id: z.nullish(z.string()), migrated_at: z.nullish(instant) })),
      'an object with a text "original_id" and a time "migrated_at"',
    ],
  ],
  ...['description', 'assignee', 'notes', 'design', 'acceptance_criteria', 'parentId'].map((field): [string, Rule] => [
    field,
    text,
  ]),
  ...['labels', 'blocks', 'blocked_by', 'related', 'discovered_from'].map((field): [string, Rule] => [field, texts]),
]);

export function fitsField(field: string, value: unknown): boolean {
  return RULES.get(field)?.[0].safeParse(value).success ?? true;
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
    return `${field} must be ${RULES.get(field)?.[1]}; ${value === undefined ? 'it is missing' : `got ${shown}`}`;
  });
}

/** Only what a write changes is judged, so that a record that came in broken can still be worked on and repaired. */
export function validateChanges(before: JsonObject | undefined, after: JsonObject): void {
  const fields = [...(before ? differingFields(before, after) : RULES.keys())];
  const first = fields.find((field) => !fitsField(field, fieldOf(after, field)));
  if (first !== undefined) throw invalidField(first, `${findFaults(after, fields).join('. ')}.`);
}
