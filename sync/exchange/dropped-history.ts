// A plain sync publishes nothing from a history that the remote has dropped, and says what that has cost.
import { LedgerError } from '../../merge/error.js';
import { isAncestor } from '../git/commits.js';
import { readRef } from '../git/refs.js';
import { listLines } from '../records/tree-diff.js';
import type { Notice, UnseenValues } from '../records/types.js';
import { holdsAnyDropped, holdsDropped } from '../store/dropped-history.js';
import type { Remote, Store } from '../store/store.js';
import type { Fetched, Transport } from './remote/transport.js';

const MOST_LISTED = 200;

export function noticeOfUnseen(unseen: readonly UnseenValues[]): Notice {
  const lines = listLines(unseen, ({ id, fields }) => `${id}  ${fields.join(', ')}`.trim(), MOST_LISTED);
  return {
    level: 'warning',
    message: `After a rewrite, the remote has other values than you had synced, and nothing shows whether their writers saw yours:${lines}`,
    hint: 'Theirs stand, and yours are in the backup. `sl recover --merge` publishes the old history again, with yours as conflicts. If it held a secret, or theirs are right, run `sl recover --accept-rewrite`.',
  };
}

/**
 * A data branch or another remote can bring the old history back into what we are about to push.
 * `fetchedMain` spares a fetch, if this sync has just made it.
 */
export async function refuseDroppedHistory(
  transport: Transport,
  commit: string,
  tip: string | undefined,
  fetchedMain: Fetched | undefined,
): Promise<void> {
  const { store, remote } = transport;
  const main = store.isMain ? undefined : await lookAtMain(transport.onMain(), fetchedMain);
  const published = [tip, main?.tip].filter((oid) => oid !== undefined);
  const holdsUnnoted = main?.dropped !== undefined && holdsDropped(store, commit, main.dropped, published);
  if (holdsUnnoted || holdsAnyDropped(store, remote.name, commit, published)) throw droppedHistoryError(store, remote);
}

export function droppedHistoryError(store: Store, remote: Remote): LedgerError {
  const otherWay = store.isMain
    ? '`sl recover --accept-rewrite` publishes only your changes.'
    : 'To publish only its changes, merge it into main, and run `sl recover --accept-rewrite` there.';
  return new LedgerError(
    'REMOTE_REWRITTEN',
    `${store.branch} holds history that a rewrite has removed from ${remote.name}, so nothing was pushed.`,
    `\`sl recover --merge\` publishes that history again. ${otherWay}`,
    { records: [], dropped_history: true },
  );
}

/** A data branch holds main's history, which may have been rewritten since this clone last synced main. */
async function lookAtMain(main: Transport, fetched: Fetched | undefined): Promise<{ tip?: string; dropped?: string }> {
  const { store, remote } = main;
  const synced = readRef(store.repo, remote.syncedRef);
  if (synced === undefined) return {};
  const tip = main.fetchFromPushUrl() || !fetched ? await main.fetch() : fetched.tip;
  return { tip, dropped: tip !== undefined && isAncestor(store.repo, synced, tip) ? undefined : synced };
}
