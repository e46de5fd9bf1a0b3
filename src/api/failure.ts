import { LedgerError, toLedgerError } from '../../merge/error.js';
import type { Writes } from './operation.js';
import type { Scope } from './scope.js';

const AGAIN = 'Free some space, then run the command again.';

/** The error to give for an operation that failed. */
export async function explainFailure(failure: unknown, writes: Writes, scope: Scope): Promise<LedgerError> {
  const error = toLedgerError(failure);
  if (error.code === 'DISK_FULL')
    return Object.assign(new LedgerError(error.code, error.message, fullDiskHint(writes), error.details), {
      cause: error.cause,
    });
  if (error.code !== 'GIT_FAILED' && error.code !== 'NOT_A_LEDGER') return error;
  const { blameDamage } = await import('../../sync/store/damage.js');
  // Opening the project may be what failed.
  return scope.open().then(
    ({ store }) => blameDamage(store, error),
    () => error,
  );
}

/** What fails after a write's commit is only a warning, so a write that failed made none. */
function fullDiskHint(writes: Writes): string {
  if (writes === 'records' || writes === 'ledger') return `Nothing was saved. ${AGAIN}`;
  return writes === 'remote' ? `It did not finish, and what you saved before is safe. ${AGAIN}` : AGAIN;
}
