import { updateRefs } from '../../git/refs.js';
import { ConfirmedDeletions } from '../../guards/mass-deletion.js';
import type { Head } from '../../records/tree.js';
import { onlyWarn, warnOfLateFailure } from '../../store/only-warn.js';
import { proposeCommit } from '../compare-and-swap.js';
import { publishedStart } from '../../store/published-start.js';
import { refuseDroppedHistory } from '../dropped-history.js';
import type { PushResult } from '../remote/push.js';
import { forgetRefusal } from '../remote/refusal.js';
import type { SyncRun } from '../sync-run.js';
import type { Transport } from '../remote/transport.js';
import { integrate, type Integrated } from './integrate.js';
import { growIndex } from './upkeep.js';

const SKIPPED = { outcome: 'skipped' } as const;

/** Publishes our head, unless the remote has it or the options say not to. */
export async function push(
  run: SyncRun,
  transport: Transport,
  { head, tip, main }: Integrated,
): Promise<PushResult | typeof SKIPPED> {
  const { store, options, contention } = run;
  if (options.dryRun) {
    if (options.push !== false) await checkSecrets(run, store.tip(), tip);
    return SKIPPED;
  }
  run.stage = 'caller';
  const { commit, tree } = options.conditionalWrite ? proposeCommit(store, head, options.conditionalWrite) : head;
  run.stage = 'push';
  if (commit === undefined) return SKIPPED;
  if (commit === tip) {
    markSynced(run, commit);
    return SKIPPED;
  }
  if (options.push === false) return SKIPPED;
  if (!options.keepsDroppedHistory) await refuseDroppedHistory(transport, commit, tip, main);
  await checkSecrets(run, commit, tip);
  options.beforePush?.(store.treeAt(tip ?? publishedStart(store, transport.remote)), tree);
  options.onProgress?.(`Pushing to ${transport.remote.name}`);
  const { pushCommit, waitForTurn } = await import('../remote/push.js');
  const pushing = pushCommit(transport, { commit, onto: tip, lostRaces: contention.lostRaces });
  // There is time while the remote answers. After a lost race, these commits may well be made again.
  if (contention.lostRaces === 0) growIndex(run, { commit, tree });
  const result = await pushing;
  if (result.outcome === 'lost-race')
    return { ...result, tip: await waitForTurn(transport, contention, { onto: tip, tip: result.tip }) };

  // The remote has our commit, so no trouble from here on may look like a failed sync.
  run.report.value.pushed = true;
  markSynced(run, commit);
  await catchUp(run, transport, head, result.tip).catch((error: unknown) =>
    warnOfLateFailure(store, 'The remote has the change, but this clone is behind.', error),
  );
  return result;
}

async function checkSecrets(
  { store, options, checkedForSecrets }: SyncRun,
  commit?: string,
  tip?: string,
): Promise<void> {
  if (commit === undefined || commit === tip || commit === checkedForSecrets || options.allowSecrets) return;
  (await import('../../guards/secrets.js')).refuseSecrets(store, commit, tip);
}

function markSynced({ store, report }: SyncRun, commit: string): void {
  report.value.state = 'synced';
  report.value.commit = commit;
  onlyWarn(store, 'The sync succeeded, but its notes in this clone were not cleared.', () => {
    new ConfirmedDeletions(store).clear();
    forgetRefusal(store, report.value.remote);
  });
}

/** The remote's tip is past our head after a conditional write, or when a teammate has already built on our push. */
async function catchUp(run: SyncRun, transport: Transport, ours: Head, tip: string): Promise<void> {
  const { syncedRef, trackingRef } = transport.remote;
  const marks = [
    { ref: syncedRef, to: ours.commit },
    // Git moves no tracking ref in a single-branch clone.
    { ref: trackingRef, to: tip },
  ];
  updateRefs(run.store.repo, marks, 'push');
  if (tip === ours.commit) return;
  const { head } = await integrate(run, transport, tip);
  if (head.commit === tip) run.report.value.commit = tip;
}
