import { otherCheckouts } from '../../git/other-checkouts.js';
import { readRef } from '../../git/refs.js';
import { ConfirmedDeletions, vanishedRecords } from '../../guards/mass-deletion.js';
import { diffTrees } from '../../records/tree-diff.js';
import type { Head } from '../../records/tree.js';
import type { Remote } from '../../store/store.js';
import type { SyncRun } from '../sync-run.js';
import { refuseWaiting } from '../waiting.js';
import type { Fetching } from './fetch.js';

/** Commits the edits in the exports of every checkout of this clone, also when the remote can't be reached. */
export async function takeIn(run: SyncRun, remote: Remote, fetching: Fetching): Promise<void> {
  if (!fetching.hadLedger) {
    await takeInAfterFirstFetch(run, remote, fetching);
    return;
  }
  const { ledger, options } = run;
  try {
    await takeInOtherCheckouts(run);
    if (options.massDeletion !== 'allow') run.cleanHead = ledger.readIfClean('write');
    if (!options.dryRun && !run.cleanHead) {
      // A line that a pull has brought may be a teammate's export, which only their ledger explains.
      await fetching.outcome;
      await takeInHere(run, remote);
    }
    await prepareToPublish(run, remote);
  } finally {
    // Git must have ended before a failure here gives up the transport's lock.
    await fetching.outcome;
  }
}

/** All that is left of a sync when the ledger has no remote. */
export async function takeInWithoutRemote(run: SyncRun): Promise<Head> {
  await takeInOtherCheckouts(run);
  return run.inTransaction((transaction) => {
    transaction.branch.ensureStarted();
    refuseWaiting(transaction);
    return transaction.head;
  });
}

/** A clone with no ledger waits for the fetch, so that it joins the remote's history instead of starting its own. */
async function takeInAfterFirstFetch(run: SyncRun, remote: Remote, fetching: Fetching): Promise<void> {
  const { status } = await fetching.outcome;
  await takeInOtherCheckouts(run);
  // After a good fetch, the transaction that integrates takes in this checkout's edits.
  if (status === 'rejected') await takeInHere(run, remote);
}

async function takeInOtherCheckouts(run: SyncRun): Promise<void> {
  const { ledger, store, options } = run;
  if (options.dryRun || otherCheckouts(store.repo).length === 0) return;
  // Their edits need a ledger to go into.
  if (store.tip() === undefined) await run.inTransaction(({ branch }) => branch.ensureStarted());
  await ledger.takeInOtherCheckouts();
}

/** Every transaction begins by taking in. `--allow-mass-delete` is noted now, so that it holds if the fetch fails. */
function takeInHere(run: SyncRun, remote: Remote): Promise<void> {
  const { store, options } = run;
  return run.inTransaction(({ head }) => {
    if (options.massDeletion !== 'allow' || options.dryRun) return;
    const synced = readRef(store.repo, remote.syncedRef);
    if (synced !== undefined) new ConfirmedDeletions(store).add(vanishedRecords(store.treeAt(synced), head.tree));
  });
}

/** The guards, the merge and the push will need these files and this code. While the fetch runs, there is time. */
async function prepareToPublish(run: SyncRun, remote: Remote): Promise<void> {
  const { store, options } = run;
  const synced = readRef(store.repo, remote.syncedRef);
  const ours = store.tip();
  if (synced === undefined || ours === undefined || synced === ours) return;
  diffTrees(store.treeAt(synced), store.treeAt(ours));
  const [{ findUnpublishedSecrets }] = await Promise.all([
    import('../../guards/secrets.js'),
    import('../../ledger/transaction.js'),
    import('../integrate/integrate.js'),
    import('../remote/push.js'),
  ]);
  const isChecked = store.options.checksSecrets && options.push !== false;
  if (isChecked && findUnpublishedSecrets(store, [ours]).length === 0) run.checkedForSecrets = ours;
}
