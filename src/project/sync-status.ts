import { LedgerError } from '../../merge/error.js';
import { readLastSync, stopOf } from '../../sync/exchange/last-sync.js';
import { withoutPassword } from '../../sync/exchange/remote/remote-address.js';
import { syncStatus } from '../../sync/exchange/status.js';
import type { SyncStatus, SyncStop } from '../../sync/exchange/types.js';
import type { Remote } from '../../sync/store/store.js';
import type { Project } from './project.js';
import { aboutRemote, checkedRemote, federatedNames, findRemote } from './remote.js';

/** How the ledger stands to the remote that was asked for, or else to the main one and the federated ones. */
export async function statusOf(
  project: Project,
  { remote: asked, offline }: { remote?: string; offline?: boolean },
): Promise<SyncStatus> {
  const remote = checkedRemote(project, asked);
  const status = await syncStatus(project.ledger, remote, { offline });
  if (asked === undefined) return { ...status, federated_stops: federatedStops(project, remote) };
  return { ...status, stop: status.stop && withHintFor(asked, status.stop), federated_stops: [] };
}

export function federatedStops(project: Project, main: Remote | undefined): SyncStatus['federated_stops'] {
  return federatedNames(project).flatMap((name) => {
    const stop = name === main?.name ? undefined : stopAt(project, name);
    return stop ? { remote: withoutPassword(name), ...withHintFor(name, stop) } : [];
  });
}

/** A name that leads to no remote stops each sync before there is anything to note. */
function stopAt(project: Project, name: string): SyncStop | undefined {
  try {
    return stopOf(readLastSync(project.store, findRemote(project, name)));
  } catch (error) {
    if (!(error instanceof LedgerError) || error.code !== 'NOT_FOUND') throw error;
    return { at: new Date().toISOString(), code: error.code, message: error.message, hint: error.hint };
  }
}

function withHintFor(name: string, stop: SyncStop): SyncStop {
  return { ...stop, hint: aboutRemote(new LedgerError(stop.code, stop.message, stop.hint), name).hint };
}
