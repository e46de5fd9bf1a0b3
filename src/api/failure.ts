import { statfsSync } from 'node:fs';
import { LedgerError, toLedgerError } from '../../merge/error.js';
import type { Writes } from './operation.js';
import type { Scope } from '../project/scope.js';

const AGAIN = 'Free some space, then run the command again.';
const LEAST_FREE_BYTES = 2 ** 20;

/** The error to give for an operation that failed. */
export async function explainFailure(failure: unknown, writes: Writes, scope: Scope): Promise<LedgerError> {
  const error = toLedgerError(failure);
  if (error.code === 'DISK_FULL') return fullDisk(error, writes);
  if (error.code !== 'GIT_FAILED' && error.code !== 'NOT_A_LEDGER') return error;
  const { blameDamage } = await import('../../sync/store/damage.js');
  // Opening the project may be what failed.
  return scope.open().then(
    ({ store }) => (isOutOfSpace(error, store.repo.commonDir) ? fullDisk(error, writes) : blameDamage(store, error)),
    () => error,
  );
}

/** Git gives no reason when it can't write a ref. */
function isOutOfSpace({ message }: LedgerError, folder: string): boolean {
  if (!/couldn't write|unable to write/i.test(message)) return false;
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize < LEAST_FREE_BYTES;
}

function fullDisk({ message, details, cause }: LedgerError, writes: Writes): LedgerError {
  return Object.assign(new LedgerError('DISK_FULL', message, fullDiskHint(writes), details), { cause });
}

/** What fails after a write's commit is only a warning, so a write that failed made none. */
function fullDiskHint(writes: Writes): string {
  if (writes === 'records' || writes === 'ledger') return `Nothing was saved. ${AGAIN}`;
  return writes === 'remote' ? `It did not finish, and what you saved before is safe. ${AGAIN}` : AGAIN;
}
