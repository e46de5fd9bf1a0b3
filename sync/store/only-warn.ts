import { toLedgerError } from '../../merge/error.js';
import type { Store } from './store.js';

/**
 * For work after the point of no return: the ref has moved, or the remote has taken the push. If a full disk made
 * `sl issue create` fail there, its caller would run it again and have two issues. So the failure is a warning.
 */
export function onlyWarn(store: Store, outcome: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    warnOfLateFailure(store, outcome, error);
  }
}

/** `outcome` says how things stand, in whole sentences. The error's own words follow it. */
export function warnOfLateFailure(store: Store, outcome: string, error: unknown): void {
  const { message, hint } = toLedgerError(error);
  store.notify({ level: 'warning', message: `${outcome} ${message}`, hint });
}
