import { hasCode } from '../../../merge/error.js';
import { readRef } from '../../git/refs.js';
import type { Head } from '../../records/tree.js';
import type { Remote } from '../../store/store.js';
import { publishedStart } from '../../store/published-start.js';
import { isPurgeToFollow } from '../../store/purge-notes.js';
import { startUpkeepIfDue } from '../../store/upkeep/start.js';
import type { SyncRun } from '../sync-run.js';
import type { Fetched, Transport } from '../remote/transport.js';
import { refuseWaiting } from '../waiting.js';
import { followPurges } from './follow-purges.js';
import { noteArrivals } from './upkeep.js';

/** Our head, and the remote's tip that it now builds on. */
export interface Integrated extends Fetched {
  head: Head;
  /** The remote's main, if it was fetched for a data branch that is not published yet. */
  main?: Fetched | undefined;
}

/** Brings the remote's tip into our branch and our exports. */
export async function integrate(run: SyncRun, transport: Transport, tip: string | undefined): Promise<Integrated> {
  try {
    return await integrateUnlessIdle(run, transport, tip);
  } catch (error) {
    // We push to a server and fetch from its mirror. While the mirror lacks our last push, it looks rewound.
    if (!hasCode(error, 'REMOTE_REWRITTEN') || !transport.fetchFromPushUrl()) throw error;
    return integrateUnlessIdle(run, transport, await transport.fetch());
  }
}

async function integrateUnlessIdle(run: SyncRun, transport: Transport, tip: string | undefined): Promise<Integrated> {
  const { store, options, report } = run;
  const { remote } = transport;
  if (options.dryRun && tip !== undefined && isPurgeToFollow(store, remote, tip)) {
    const message = `${remote.name} has had a text purged. A sync follows that first, so a dry run can't tell what comes in.`;
    store.notify({ level: 'info', message, hint: 'Run `sl sync --no-push`.' });
    return { head: await run.ledger.read(), tip };
  }
  const main = tip === undefined && !store.isMain ? await followOnMain(run, transport.onMain()) : undefined;
  await followPurges(run, transport, tip);
  const idle = headIfIdle(run, remote, tip);
  if (idle) {
    if (!options.dryRun && store.repo.checkout !== undefined) store.schema.afterExport(store.repo.checkout, idle.tree);
    // A transaction does this when it ends, and an idle sync has none.
    if (!options.dryRun) startUpkeepIfDue(store, idle);
    run.lastSeen = idle.tree;
    return { head: idle, tip };
  }
  options.onProgress?.('Merging');
  // Most syncs are idle, and loading the merge would be a tenth of their time.
  const [{ integrateTip }, { signUnpublished, squashUnpublished }] = await Promise.all([
    import('../integrate/integrate.js'),
    import('../unpublished.js'),
  ]);
  return run.inTransaction((transaction) => {
    if (tip === undefined) transaction.branch.ensureStarted();
    // The check for secrets still holds after a merge, which adds only what is published. It does not after a squash,
    // which may bring a new message, or after a rewrite, which takes commits off the remote.
    const staysChecked =
      run.checkedForSecrets !== undefined && transaction.head.commit === run.checkedForSecrets && !run.isSquashDue;
    const integration = integrateTip(transaction, remote, tip, options);
    report.addIntegration(integration, transaction.head.tree, store.treeAt(tip ?? publishedStart(store, remote)));
    if (integration.relation.remoteAhead > 0) report.arrivals.push({ base: integration.relation.base, tip });
    if (!options.dryRun) noteArrivals(store, integration.relation, tip);
    for (const { author } of integration.relation.unpublished) run.writers.add(author.name);
    refuseWaiting(transaction);
    if (!options.dryRun && run.isSquashDue) squashUnpublished(transaction, remote, tip, options.message);
    else if (!options.dryRun && options.push !== false) signUnpublished(transaction, remote, tip);
    run.isSquashDue = false;
    if (staysChecked && !integration.relation.isRewritten) run.checkedForSecrets = transaction.head.commit;
    return { head: transaction.head, tip, main };
  });
}

/** A data branch that is not published yet holds main's history, and main has the marks of purges. */
async function followOnMain(run: SyncRun, main: Transport): Promise<Fetched> {
  const tip = await main.fetch();
  await followPurges(run, main, tip);
  return { tip };
}

/** With nothing new on either side, a sync needs no lock. */
function headIfIdle({ ledger, store, cleanHead }: SyncRun, remote: Remote, tip: string | undefined): Head | undefined {
  if (tip === undefined || tip !== readRef(store.repo, remote.syncedRef) || tip !== store.tip()) return undefined;
  const head = cleanHead?.commit === tip ? cleanHead : ledger.readIfClean('write');
  return head?.commit === tip ? head : undefined;
}
