import { AsyncLocalStorage } from 'node:async_hooks';
import { toLedgerError } from '../../merge/error.js';
import { usageError } from '../text/errors.js';
import { afterWrite, type InputOf, type OperationName, type ResultOf } from './call.js';
import { checkInput } from './check-input.js';
import { explainFailure } from './failure.js';
import type { Operation } from './operation.js';
import { type Context, Scope } from '../project/scope.js';
import { OPERATIONS } from './table.js';

export type Run = <Name extends OperationName>(
  name: Name,
  input: InputOf<Name>,
  extra?: Partial<Context>,
) => Promise<ResultOf<Name>>;

const running = new AsyncLocalStorage<{ cwd: string; isOpen: boolean }>();

/** One commit of all that `work` writes through `run`. What `work` throws comes out as it is. */
export async function inTransaction<T>(context: Context, work: (run: Run) => T | Promise<T>): Promise<T> {
  refuseBesideTransaction(context, 'batch');
  const scope = new Scope(context);
  const state = { cwd: context.cwd, isOpen: true };
  let thrownByWork: unknown;
  try {
    const value = await (
      await scope.open()
    ).inOneCommit(async (project) => {
      try {
        return await running.run(state, work, runIn(new Scope(context, project)));
      } catch (error) {
        thrownByWork = error;
        throw error;
      }
    });
    await afterWrite(scope);
    return value;
  } catch (error) {
    throw error === thrownByWork ? error : await explainFailure(error, 'records', scope);
  } finally {
    state.isOpen = false;
  }
}

/** Such a write would make the transaction start again, and so be repeated with each try. */
export function refuseBesideTransaction({ cwd }: Context, name: OperationName): void {
  const state = running.getStore();
  if (!state?.isOpen || state.cwd !== cwd || OPERATIONS[name].writes === false) return;
  throw usageError(
    `${name} was called on the ledger from inside a transaction.`,
    'Write through the argument that the function gets, or after the transaction.',
  );
}

function runIn(scope: Scope): Run {
  return async (name, input) => {
    const operation: Operation = OPERATIONS[name];
    if (operation.writes !== false && operation.writes !== 'records')
      throw usageError(`${name} can't be part of a transaction.`, 'Run it before or after.');
    try {
      return (await operation.run(scope, checkInput(name, operation, input) as never)) as ResultOf<typeof name>;
    } catch (error) {
      throw toLedgerError(error);
    }
  };
}
