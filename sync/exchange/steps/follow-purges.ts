import { readRef } from '../../git/refs.js';
import { MAIN } from '../../store/data-branches.js';
import { lacksFollowedMarks, newMarksIn } from '../../store/purge-notes.js';
import { onBranchOf } from '../remote-address.js';
import type { SyncRun } from '../sync-run.js';
import { Transport } from '../transport.js';

/** Before the histories are compared. With no purge on either side it costs looking for one file. */
export async function followPurges(run: SyncRun, transport: Transport, tip: string | undefined): Promise<void> {
  const { store, remote } = transport;
  const { options, report } = run;
  if (!options.loadPurges) return;
  if (tip === undefined) {
    if (!store.isMain) await followOnMain(run, transport);
    return;
  }
  const tree = store.treeAt(tip);
  if (newMarksIn(store.repo, tree).length > 0) {
    if (options.dryRun) {
      const message = `${remote.name} has had a text purged. A real sync checks that first, and may go on where this one stops.`;
      store.notify({ level: 'info', message });
    } else if (await (await options.loadPurges()).followPurges(run.ledger, transport, tip, options.onProgress)) {
      // These name commits that are gone.
      run.indexedUpTo = undefined;
      report.arrivals.length = 0;
    }
  }
  if (lacksFollowedMarks(store.repo, tree) && tip !== readRef(store.repo, remote.syncedRef))
    (await options.loadPurges()).refuseUnpurged(transport, tip);
}

/** A data branch that is not published yet holds main's history, and main has the mark. */
async function followOnMain(run: SyncRun, { store, remote, signal }: Transport): Promise<void> {
  const main = store.onDataBranch(MAIN);
  const transport = new Transport(main, onBranchOf(main, remote), signal);
  await followPurges(run, transport, await transport.fetch());
}
