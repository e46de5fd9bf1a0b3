// What the two threads tell each other. It travels as JSON text, since structured cloning would turn an exact number
// into a plain object, and strip a `LedgerError` of its code and hint.
import { parseJson, stringifyJson } from '../../../merge/codec/json.js';
import type { LedgerError } from '../../../merge/error.js';
import type { Context } from '../../project/scope.js';

/** The part of a context that is plain data. */
export type Caller = Pick<Context, 'cwd' | 'actor' | 'settings' | 'program' | 'expectedBranch' | 'onMain'>;

export type Failure = ConstructorParameters<typeof LedgerError>;

/** `cancelled` is shared memory: a busy thread would read the message `abort` only after it has begun the call. */
export type Request =
  | { kind: 'call'; id: number; name: string; input: string; caller: Caller; cancelled: Int32Array }
  | { kind: 'abort'; id: number }
  | { kind: 'close' };

export interface Reply {
  kind: 'notice' | 'progress' | 'write' | 'value' | 'failure';
  id: number;
  json: string;
}

export const encode: (value: unknown) => string = stringifyJson;

export function decode<Value>(json: string): Value {
  return parseJson(json) as Value;
}
