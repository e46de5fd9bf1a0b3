import type { FieldConflict, MergeContext } from '../../../merge/fields/context.js';
import { mergeText } from '../../../merge/fields/text.js';
import { mergeValue } from '../../../merge/fields/value.js';
import type { FieldRule } from '../../../merge/table.js';
import type { Strategy } from '../../../merge/types.js';
import { fitTitle } from '../../issues/rules/values.js';
import type { Field, Fields } from '../adapter.js';
import type { Link } from './link-store.js';
import { BLANK, changedFields, findItem, isSame, isSetField, setField, type Value, without } from './fields.js';
import type { IsEcho } from './translate.js';

type Base = Pick<Link, 'here' | 'there' | 'refused'>;

interface MergeRules {
  strategy: Strategy;
  /** Positive when the issue here was changed later. */
  age: number;
  isEcho: IsEcho;
}

const RULES = new Map<string, FieldRule>([
  ['description', 'text'],
  ['labels', 'set'],
  ['blocked_by', 'set'],
]);

/**
 * Takes the service's edits into our fields. The new base is the service's state, so what then differs from
 * `base.here` is ours to send.
 */
export function mergeFields(
  base: Base,
  ours: Fields,
  read: Partial<Fields>,
  { strategy, age, isEcho }: MergeRules,
): { merged: Fields; base: Base; conflicts: FieldConflict[] } {
  const context: MergeContext = { rules: RULES, strategy, age, hasBase: base.there.title !== '', conflicts: [] };
  const merged = { ...ours };
  const next = { here: { ...base.here }, there: { ...base.there }, refused: { ...base.refused } };
  for (const field of changedFields(base.there, read)) {
    const value = read[field] ?? BLANK[field];
    // A value that the service refused was never agreed on, so it is still our edit.
    const isUnsent = !isSetField(field) && base.refused[field] !== undefined;
    const agreed = isUnsent ? base.there[field] : base.here[field];
    const isAlike = !isSetField(field) && !isSame(ours[field], agreed) && isEcho(field, ours[field], value);
    const theirs = isAlike ? ours[field] : inOurForm(field, { agreed, there: base.there[field], value }, ours);
    const versions = { base: agreed, ours: ours[field], theirs };
    const result = mergeValue(context, { path: [field], rule: field }, versions) as Value | undefined;
    setField(merged, field, result ?? BLANK[field]);
    setField(next.here, field, theirs);
    setField(next.there, field, value);
    if (isUnsent) delete next.refused[field];
  }
  return { merged, base: next, conflicts: context.conflicts };
}

/**
 * Their edit, made to what we sent rather than to what the service made of it. We sent the labels [a, b], it kept [a],
 * and now has [a, c]: that is [a, b, c]. We sent `- x`, it kept `* x`, and a line was added: `- x` and that line.
 */
function inOurForm(
  field: Field,
  { agreed, there, value }: Record<'agreed' | 'there' | 'value', Value>,
  ours: Fields,
): Value {
  if (isSetField(field) && Array.isArray(agreed) && Array.isArray(there) && Array.isArray(value)) {
    const kept = without(agreed, without(there, value));
    const added = without(without(value, there), kept);
    return [...kept, ...added.map((item) => findItem(ours[field], item) ?? item)];
  }
  if (field === 'title') return fitTitle(String(value)) || '(no title)';
  if (field !== 'description' || agreed === there) return value;
  const theirsWins: MergeContext = { rules: RULES, strategy: 'theirs', age: -1, hasBase: true, conflicts: [] };
  return mergeText(theirsWins, [field], { base: String(there), ours: String(agreed), theirs: String(value) });
}
