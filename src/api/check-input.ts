import type * as z from 'zod/mini';
import { LedgerError } from '../../merge/error.js';
import { KINDS } from './kinds.js';
import type { Operation } from './operation.js';

const schemas = new WeakMap<Operation, z.ZodMiniType>();

/** Made on first use. `z.toJSONSchema` turns it into a JSON Schema. */
export function inputSchema(operation: Operation): z.ZodMiniType {
  const schema = schemas.get(operation) ?? KINDS.object(operation.input(KINDS));
  schemas.set(operation, schema);
  return schema;
}

/** The input as the operation takes it, or an error that names the first field at fault. */
export function checkInput(name: string, operation: Operation, input: unknown): unknown {
  const { data, error } = inputSchema(operation).safeParse(input ?? {});
  const [fault] = error?.issues ?? [];
  if (!fault) return data;
  const isUnknown = fault.code === 'unrecognized_keys';
  const field = [...fault.path, ...(isUnknown ? fault.keys.slice(0, 1) : [])].join('.');
  throw new LedgerError(
    'INVALID_INPUT',
    isUnknown ? `${name} has no option ${field}.` : `${name}: ${field || 'the input'} must be ${fault.message}.`,
    `Nothing was written. It takes: ${Object.keys(operation.input(KINDS)).join(', ') || 'no options'}.`,
    { field },
  );
}
