import type * as z from 'zod/mini';
import type { LedgerError } from '../../merge/error.js';
import { invalidField } from '../text/errors.js';
import { closestName } from '../text/suggest.js';
import { KINDS } from './kinds.js';
import type { Operation } from './operation.js';

type Checked = Pick<Operation, 'input'>;

const schemas = new WeakMap<Checked, z.ZodMiniType>();

/** Made on first use. `z.toJSONSchema` turns it into a JSON Schema. */
export function inputSchema(operation: Checked): z.ZodMiniType {
  const schema = schemas.get(operation) ?? KINDS.object(operation.input(KINDS));
  schemas.set(operation, schema);
  return schema;
}

/** The input as the operation takes it, or an error that names the first field at fault. */
export function checkInput(name: string, operation: Checked, input: unknown): unknown {
  const { data, error } = inputSchema(operation).safeParse(input ?? {});
  const faults = error?.issues ?? [];
  // A misspelt key also shows as a missing one, and its suggestion is the better help.
  const fault = faults.find(({ code }) => code === 'unrecognized_keys') ?? faults[0];
  if (!fault) return data;
  if (fault.code === 'unrecognized_keys')
    throw unknownKey(name, [...fault.path, fault.keys[0]].join('.'), fault.message.split(', '));
  const field = fault.path.join('.');
  const hint = listKeys(Object.keys(operation.input(KINDS)));
  throw invalidField(field, `${name}: ${field || 'the input'} must be ${fault.message}.`, hint);
}

export function unknownKey(name: string, field: string, known: readonly string[]): LedgerError {
  const typed = field.split('.').at(-1) ?? field;
  // A stored name such as issue_type ends in the option's name.
  const meant = closestName(typed, known) ?? known.find((key) => typed.endsWith(`_${key}`));
  return invalidField(
    field,
    `${name} has no option ${field}.${meant ? ` Did you mean ${meant}?` : ''}`,
    listKeys(known),
  );
}

function listKeys(known: readonly string[]): string {
  return `Nothing was written. It takes: ${known.join(', ') || 'no options'}.`;
}
