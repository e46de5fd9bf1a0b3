import { toLedgerError } from '../../merge/error.js';
import type { Notice } from '../records/types.js';

/** Once the ref has moved the change is made, and the next command does the rest again. So a failure is a warning. */
export function afterCommitPoint(
  { notify }: { notify: (notice: Notice) => void },
  outcome: string,
  work: () => void,
): void {
  try {
    work();
  } catch (error) {
    const { message, hint } = toLedgerError(error);
    notify({ level: 'warning', message: `${outcome} The ledger has every change. ${message}`, hint });
  }
}
