import { toLedgerError } from '../../merge/error.js';
import type { Store } from '../store/store.js';

/** For work after the point of no return, whose failure must not make the command look undone. */
export async function onlyWarn(store: Store, outcome: string, work: () => Promise<void> | void): Promise<void> {
  try {
    await work();
  } catch (error) {
    const { message, hint } = toLedgerError(error);
    store.notify({ level: 'warning', message: `${outcome} ${message}`, hint });
  }
}
