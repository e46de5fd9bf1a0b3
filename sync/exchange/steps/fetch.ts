import type { SyncRun } from '../sync-run.js';
import type { Fetched, Transport } from '../remote/transport.js';

/** A fetch that is under way. */
export interface Fetching {
  /** This clone had a ledger when the fetch began. */
  hadLedger: boolean;
  /** It never rejects, so that other work can go on before anyone looks at it. */
  outcome: Promise<PromiseSettledResult<string | undefined>>;
}

export function startFetch({ store, options }: SyncRun, transport: Transport): Fetching {
  options.onProgress?.(`Fetching from ${transport.remote.name}`);
  const hadLedger = store.tip() !== undefined;
  return { hadLedger, outcome: Promise.allSettled([transport.fetch()]).then(([outcome]) => outcome) };
}

export async function finishFetch(fetching: Fetching): Promise<Fetched> {
  const outcome = await fetching.outcome;
  if (outcome.status === 'rejected') throw outcome.reason;
  return { tip: outcome.value };
}
