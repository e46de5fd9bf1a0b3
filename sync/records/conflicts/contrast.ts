import { stringifyJson } from '../../../merge/codec/json.js';
import { canonical, isEmpty } from '../../../merge/equality.js';
import type { Json } from '../../../merge/types.js';

const LONGEST = 18;
const CONTEXT = 4;
const HALF_A_CHARACTER = /\p{Surrogate}/gu;

/** A value in a few letters that show how it differs from another: `["a","b"]` beside `["a"]` is `[…,"b"]`. */
export function contrast(value: Json | undefined, other: Json | undefined): string {
  if (isEmpty(value)) return 'empty';
  const [own, others] = [spell(value, other), spell(other, value)];
  let shared = 0;
  while (shared < own.length && own[shared] === others[shared]) shared++;
  const isCut = Math.max(own.length, others.length) > LONGEST && shared > 2 * CONTEXT;
  const text = isCut ? `…${own.slice(shared - CONTEXT)}` : own;
  return text.slice(0, LONGEST).replace(HALF_A_CHARACTER, '') + (text.length > LONGEST ? '…' : '');
}

function spell(value: Json | undefined, other: Json | undefined): string {
  if (!Array.isArray(value) || !Array.isArray(other)) return stringifyJson(value ?? null);
  const shared = new Set(other.map(canonical));
  const own = value.filter((member) => !shared.has(canonical(member))).map((member) => stringifyJson(member));
  return `[${[...(own.length < value.length ? ['…'] : []), ...own].join(',')}]`;
}
