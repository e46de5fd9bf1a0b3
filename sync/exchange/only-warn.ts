import { toLedgerError } from '../../merge/error.js';
import type { Ledger } from '../ledger/ledger.js';

/** For work after the point of no return, whose failure must not make the command look undone. */
export async function onlyWarn(ledger: Ledger, outcome: string, work: () => Promise<void> | void): Promise<void> {
  try {
    await work();
  } catch (error) {
    const { message, hint } = toLedgerError(error);
    ledger.notify({ level: 'warning', message: `${outcome} ${message}`, hint });
  }
}
