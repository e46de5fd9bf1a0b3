import { readRef } from '../../git/refs.js';
import { withoutDroppedText } from '../../guards/dropped-text.js';
import { rewrittenError } from '../../guards/rewrite.js';
import { rewrittenSides } from '../../guards/rewritten-sides.js';
import { findUnseenValues } from '../../guards/unseen-values.js';
import type { Transaction } from '../../ledger/transaction.js';
import type { UnseenValues } from '../../records/types.js';
import { noteDropped } from '../../store/dropped-history.js';
import type { Relation } from '../../store/relation.js';
import type { Remote } from '../../store/store.js';
import { noticeOfUnseen } from '../dropped-history.js';
import { type Joined, putOnTop } from './join-tips.js';
import { noteAbandonedHistory, refuseAbandonedHistory } from '../abandoned-history.js';
import { type Guarded, runGuards } from './run-guards.js';
import type { SyncOptions } from '../types.js';

/** How our branch stands to the remote's. docs/sync.md lists the same cases. */
type IntegrationCase = 'branch missing' | 'rewritten' | 'equal' | 'ahead' | 'behind' | 'unrelated' | 'diverged';

export interface Integration extends Omit<Guarded, 'fixes'>, Pick<Joined, 'merged'> {
  /** Set when we followed a rewrite. */
  unseen?: UnseenValues[];
}

/** Brings the fetched tip into our branch, so that pushing it is a fast-forward. A safety stop changes nothing. */
export function integrateTip(
  transaction: Transaction,
  remote: Remote,
  tip: string | undefined,
  options: SyncOptions,
): Integration {
  const { store, branch } = transaction;
  const synced = readRef(store.repo, remote.syncedRef);
  refuseAbandonedHistory(store, remote, tip);
  const { relation, before, restored, fixes } = runGuards(transaction, remote, tip, options);
  const integration: Integration = { relation, before, restored };
  const markSynced = synced === tip ? [] : [{ ref: remote.syncedRef, to: tip }];
  const joinTip = (by?: 'replay'): Joined =>
    putOnTop(transaction, {
      remote,
      relation,
      tip: { commit: tip, tree: store.treeAt(tip) },
      fixes,
      strategy: options.strategy ?? store.options.strategy,
      by,
    });
  const adopt = ({ head, merged }: Joined): void => {
    branch.moveTo(head, 'sync', markSynced);
    integration.merged = merged;
  };

  switch (caseOf(relation, tip)) {
    case 'branch missing': // Nobody has pushed yet, and our push makes the branch.
      break;

    case 'equal': // Both sides are at one commit.
    case 'ahead': // Only we have new commits.
      branch.moveTo(transaction.head, 'sync', markSynced);
      break;

    case 'behind': // Only the remote has new commits, so there is nothing to replay.
    case 'diverged': // Both have new commits.
    case 'unrelated': // Each side started a ledger of its own, so the merge has no base.
      adopt(joinTip());
      break;

    case 'rewritten': {
      // The remote lacks the commit that we last synced with, but the guard found all our records there.
      const [joined, dropped] = [joinTip('replay'), relation.base ?? ''];
      const sides = rewrittenSides(store, dropped, { commit: tip, tree: fixes.at(-1)?.tree ?? store.treeAt(tip) });
      const { carriers } = withoutDroppedText(sides, joined.head.tree);
      if (carriers.length > 0) throw rewrittenError(store, remote, carriers, false);
      integration.unseen = findUnseenValues(sides);
      store.notify({
        level: 'info',
        message: `The history of ${store.branch} on ${remote.name} was rewritten, but it still has every record. Going on; the old history is under refs/specledger/rewritten/.`,
      });
      if (integration.unseen.length > 0) store.notify(noticeOfUnseen(integration.unseen));
      branch.keepHistory();
      if (!options.dryRun) {
        noteAbandonedHistory(store, remote);
        noteDropped(store, { remote: remote.name, tip: dropped, unseen: integration.unseen }, tip);
      }
      adopt(joined);
      break;
    }
  }
  return integration;
}

export function caseOf(
  { isRewritten, base, localAhead }: Pick<Relation, 'isRewritten' | 'base' | 'localAhead'>,
  tip: string | undefined,
): IntegrationCase {
  if (tip === undefined) return 'branch missing';
  if (isRewritten) return 'rewritten';
  if (tip === base) return localAhead === 0 ? 'equal' : 'ahead';
  if (localAhead === 0) return 'behind';
  return base === undefined ? 'unrelated' : 'diverged';
}
