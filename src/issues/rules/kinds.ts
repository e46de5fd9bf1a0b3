// For each kind of field: what may be stored, and how a typed value becomes that. Every front end's values pass here.
import * as z from 'zod/mini';
import { stringsOf } from '../../../merge/codec/json.js';
import { isEmpty } from '../../../merge/equality.js';
import { respellInstant } from '../../../merge/instant.js';
import type { Json } from '../../../merge/types.js';
import type { FieldKind, IssueField } from '../../model/issue-fields.js';
import type { Issue } from '../../model/issue-types.js';
import { isSpecName } from '../../model/spec-name.js';
import { forField } from '../../text/errors.js';
import { parseChoice, splitList } from '../../text/input.js';
import { parseDue } from '../../text/until.js';
import { checklistWith } from './checklist.js';
import { isMe, MAX_TITLE_BYTES, parseMinutes, parsePriority } from './values.js';

/** What a typed value may refer to. */
export interface FieldContext {
  /** The issue before the change. */
  issue: Issue;
  actor: () => string;
  /** The whole id, for any unique start of one. */
  idOf: (typed: string) => string;
}

interface Kind {
  /** SpecLedger's rule, or the type without which its Go program can't read the line. */
  schema: z.ZodMiniType;
  expected: string;
  fromText?: (typed: string, context: FieldContext) => Json;
  fromList?: (typed: string[], context: FieldContext) => Json;
}

const instant = z.iso.datetime({ offset: true }).check(z.regex(/T\d\d:\d\d:\d\d/));
const item = z.object({ item: z.string(), checked: z.nullish(z.boolean()), verified_at: z.nullish(instant) });
const TEXT = { schema: z.string(), expected: 'text' };
const TEXTS = { schema: z.array(z.string()), expected: 'a list of texts' };
const ANY = { schema: z.unknown(), expected: 'any value' };

const KINDS: Record<FieldKind, (field: IssueField, calledAs: string) => Kind> = {
  id: () => ({ schema: z.string().check(z.regex(/^SL-[0-9a-f]{6}$/)), expected: 'SL- and six lower-case hex digits' }),
  title: () => ({
    schema: z.string().check(z.refine((title) => title.trim() !== '' && Buffer.byteLength(title) <= MAX_TITLE_BYTES)),
    expected: `1 to ${MAX_TITLE_BYTES} bytes of text`,
    fromText: (typed) => typed.trim(),
  }),
  line: () => ({ ...TEXT, fromText: (typed) => typed.trim() }),
  text: () => TEXT,
  choice: ({ choices = [], isRequired }, calledAs) => ({
    schema: z.enum(choices),
    expected: `one of: ${choices.join(', ')}`,
    fromText: (typed) => (typed === '' && !isRequired ? '' : parseChoice(calledAs, typed, choices)),
  }),
  priority: () => ({
    schema: z.int().check(z.minimum(0), z.maximum(5)),
    expected: 'a whole number from 0 to 5',
    fromText: parsePriority,
  }),
  person: () => ({ ...TEXT, fromText: (typed, { actor }) => (isMe(typed) ? actor() : typed.trim()) }),
  spec: () => ({
    schema: z.string().check(z.refine((spec) => spec === '' || isSpecName(spec))),
    expected: 'a name such as 010-login, or migrated',
    fromText: (typed) => typed.trim(),
  }),
  time: () => ({
    schema: instant,
    expected: 'a time such as 2026-03-01T14:30:00Z',
    fromText: (typed) => respellInstant(typed) ?? typed,
  }),
  // Imports keep these three as they come, so only what is typed is checked.
  due: (_, calledAs) => ({ ...ANY, fromText: (typed) => typed.trim() && parseDue(calledAs, typed) }),
  minutes: (_, calledAs) => ({ ...ANY, fromText: (typed) => typed.trim() && parseMinutes(calledAs, typed) }),
  reference: () => ({ ...ANY, fromText: (typed) => typed.trim() }),
  words: ({ name }) => ({
    ...TEXTS,
    fromText: (typed, { issue }) => wordsIn(typed, stringsOf(issue[name])),
    // An imported label may hold a comma, and must not fall apart when the list is sent back.
    fromList: (typed, { issue }) => [
      ...new Set(typed.flatMap((word) => (stringsOf(issue[name]).includes(word) ? word : splitList([word])))),
    ],
  }),
  issue: (_, calledAs) => ({
    ...TEXT,
    fromText: (typed, { idOf }) => typed.trim() && forField(calledAs, () => idOf(typed.trim())),
  }),
  issues: () => TEXTS,
  checklist: () => ({
    schema: z.object({ items: z.nullish(z.array(item)) }),
    expected: 'an object whose items each have a text "item" and a boolean "checked"',
    fromList: (typed, { issue }) => checklistWith(issue, typed),
  }),
  migration: () => ({
    schema: z.object({ original_id: z.nullish(z.string()), migrated_at: z.nullish(instant) }),
    expected: 'an object with a text "original_id" and a time "migrated_at"',
  }),
  unchecked: () => ANY,
};

export function kindOf(field: IssueField, calledAs = field.name): Kind {
  return KINDS[field.kind](field, calledAs);
}

/**
 * The value to store, or nothing where the field is to be removed. An error names the field as `calledAs`.
 * A value of another type passes as it is, for validation to refuse.
 */
export function cleanValue(
  field: IssueField,
  typed: Json,
  context: FieldContext,
  calledAs = field.name,
): Json | undefined {
  const { fromText, fromList } = kindOf(field, calledAs);
  let value = typed;
  if (typeof typed === 'string' || (typeof typed === 'number' && ['priority', 'minutes'].includes(field.kind)))
    value = fromText ? fromText(String(typed), context) : typed;
  else if (fromList && Array.isArray(typed) && typed.every((word) => typeof word === 'string'))
    value = fromList(typed, context);
  return isEmpty(value) && !field.isRequired ? undefined : value;
}

/** A form shows the labels "a,b" and "c" as `a,b, c`. The first stays whole for as long as it stands there. */
function wordsIn(typed: string, known: readonly string[]): string[] {
  const padded = `, ${typed.trim()},`;
  const whole = known.filter((word) => word.includes(',') && padded.includes(`, ${word},`));
  return [...whole, ...splitList([whole.reduce((rest, word) => rest.replace(`, ${word},`, ','), padded)])];
}
