import { hasCode, messageOf } from '../../merge/error.js';
import { readRef } from '../git/refs.js';
import type { Ledger } from '../ledger/ledger.js';
import { undecidedHistories } from '../store/dropped-history.js';
import { ownWaitingConflicts } from '../store/own-conflicts.js';
import { isPurgeToFollow } from '../store/purge-notes.js';
import type { Remote, Store } from '../store/store.js';
import { unreviewedConflicts } from '../records/conflicts/conflicts.js';
import type { SyncStatus } from './types.js';
import { lastSynced } from '../store/last-synced.js';
import { publishedStart } from '../store/published-start.js';
import { readLastSync, stopOf } from './last-sync.js';
import { lastRefusal } from './remote/refusal.js';
import { isDiverged, isSignificant, relate, type Relation, type Tips } from '../store/relation.js';
import { type Fetched, type Transport, withTransport } from './remote/transport.js';

export async function syncStatus(
  ledger: Ledger,
  remote: Remote | undefined,
  { offline = false } = {},
): Promise<Omit<SyncStatus, 'federated_stops'>> {
  const { repo } = ledger.store;
  const fetched = remote && !offline ? await tryFetch(ledger, remote) : undefined;
  const { commit, tree } = await ledger.read();
  const synced = remote && readRef(repo, remote.syncedRef);
  const tip = fetched ? fetched.tip : remote && (readRef(repo, remote.trackingRef) ?? synced);
  const relation = relateToRemote(ledger.store, remote, { ours: commit, remote: tip });
  if (remote && tip !== undefined && relation.isRewritten && isPurgeToFollow(ledger.store, remote, tip))
    ledger.store.notify({
      level: 'info',
      message: `${remote.name} has had a text purged.`,
      hint: '`sl sync` checks that and follows it, so try that first.',
    });
  const waiting = ownWaitingConflicts(ledger.store, tree).length;
  const last = remote ? readLastSync(ledger.store, remote) : {};
  // A decision ends the wait at once.
  const isDecided = last.stop?.code === 'CONFLICTS_WAITING' && waiting === 0;
  return {
    branch: ledger.store.branch,
    data_branch: ledger.store.dataBranch,
    remote: remote?.name ?? null,
    reachable: remote && !offline ? fetched !== undefined : null,
    remote_branch_exists: tip !== undefined,
    local_ahead: relation.localAhead,
    remote_ahead: relation.remoteAhead,
    diverged: isDiverged(relation),
    significant: isSignificant(relation),
    rewritten: relation.isRewritten,
    unseen: undecidedHistories(ledger.store, commit).flatMap(({ unseen }) => unseen),
    conflicts: unreviewedConflicts(tree).length,
    waiting_conflicts: waiting,
    stored_sha: synced ?? null,
    remote_sha: tip ?? null,
    last_refusal: lastRefusal(ledger.store, remote) ?? null,
    synced_at: last.syncedAt ?? null,
    stop: (isDecided ? last.pushStop : stopOf(last)) ?? null,
  };
}

/** Of a data branch that was never published, only the commits that main has not published count as ahead. */
export function relateToRemote(store: Store, remote: Remote | undefined, tips: Omit<Tips, 'synced'>): Relation {
  const synced = remote && lastSynced(store, remote);
  const start = remote && tips.remote === undefined && synced === undefined ? publishedStart(store, remote) : undefined;
  return relate(store.repo, { ours: tips.ours, remote: tips.remote ?? start, synced });
}

/** The remote's tip, as the place that we push to has it. */
export async function fetchTip(transport: Transport): Promise<string | undefined> {
  return checkAtPushUrl(transport, await transport.fetch());
}

/** A fetch URL that lags behind the push URL looks like a rewrite. */
export async function checkAtPushUrl(transport: Transport, tip: string | undefined): Promise<string | undefined> {
  const { store, remote } = transport;
  if (!store.gitConfig.mayPushElsewhere(remote.name)) return tip;
  const synced = readRef(store.repo, remote.syncedRef);
  const { isRewritten } = relate(store.repo, { ours: store.tip(), remote: tip, synced });
  return isRewritten && transport.fetchFromPushUrl() ? transport.fetch() : tip;
}

/** For commands that can go on with what was last fetched. */
export async function tryFetch(ledger: Ledger, remote: Remote): Promise<Fetched | undefined> {
  try {
    return { tip: await withTransport(ledger.store, remote, undefined, fetchTip) };
  } catch (error) {
    if (!hasCode(error, 'REMOTE_UNREACHABLE', 'READ_ONLY_REPOSITORY', 'LOCKED')) throw error;
    ledger.store.notify({ level: 'warning', message: messageOf(error), hint: 'Going on with what was last fetched.' });
    return undefined;
  }
}
