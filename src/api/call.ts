import type { Notice } from '../../sync/records/types.js';
import { usageError } from '../text/errors.js';
import { explainFailure } from './failure.js';
import type { Operation } from './operation.js';
import { type Context, Scope } from '../project/scope.js';
import { findOperation, type InputOf, type OperationName, OPERATIONS, type ResultOf } from './table.js';

export type { Context } from '../project/scope.js';
export type { InputOf, OperationName, ResultOf } from './table.js';

/** Plain data, which can be posted from a worker. */
export interface Answer<Value> {
  value: Value;
  notices: Notice[];
}

/** Checks the input and runs the operation. Each call opens the project anew, and each failure is a `LedgerError`. */
export async function call<Name extends OperationName>(
  name: Name,
  input: InputOf<Name>,
  context: Context,
): Promise<Answer<ResultOf<Name>>> {
  const { checkInput } = await import('./check-input.js');
  return callUnchecked(name, checkInput(name, requireOperation(name), input) as InputOf<Name>, context);
}

/** For input whose types the compiler has checked, as the command line's. It saves loading zod. */
export async function callUnchecked<Name extends OperationName>(
  name: Name,
  input: InputOf<Name>,
  context: Context,
): Promise<Answer<ResultOf<Name>>> {
  const operation = requireOperation(name);
  const scope = new Scope(context);
  try {
    const value = await operation.run(scope, input as never);
    if (wroteLedger(operation, value)) await afterWrite(scope);
    return { value: value as ResultOf<Name>, notices: [...scope.notices.values()] };
  } catch (error) {
    throw await explainFailure(error, operation.writes, scope);
  }
}

function requireOperation(name: string): Operation {
  const operation = findOperation(name);
  if (operation) return operation;
  throw usageError(`There is no operation ${name}.`, `Use one of: ${Object.keys(OPERATIONS).join(', ')}.`);
}

function wroteLedger(operation: Operation, result: unknown): boolean {
  return (operation.writes === 'records' || operation.writes === 'ledger') && (operation.didWrite?.(result) ?? true);
}

export async function afterWrite(scope: Scope): Promise<void> {
  const project = await scope.open();
  const { reminder } = scope.context;
  if (project.settings['sync.mode'] === 'realtime') await (await import('../project/sync.js')).syncAfterWrite(project);
  else if (reminder?.isWanted() && (await import('../project/reminder.js')).takeReminder(project)) reminder.onDue();
}
