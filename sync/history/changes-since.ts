import { hasCommit, isObjectId } from '../git/objects.js';
import type { Ledger } from '../ledger/ledger.js';
import { describeChange, diffTrees, listChanges } from '../records/tree-diff.js';
import type { ChangesSince } from './changes-since-types.js';
import { treeAsOf } from './revision.js';

/**
 * Compares states, not histories. Say the caller saw our commit A, and a sync replayed it as A' on a teammate's B.
 * A is then no ancestor of the head, but its tree is still there, and the answer is just B's changes.
 */
export async function changesSince(ledger: Ledger, since?: string): Promise<ChangesSince> {
  const { store } = ledger;
  const head = await ledger.read();
  const commit = head.commit ?? null;
  if (since === commit) return { commit, from_start: false, changes: [] };
  // Git prunes a replayed commit in the end.
  const isUnknown = since === undefined || (isObjectId(since) && !hasCommit(store.repo, since));
  const before = isUnknown ? store.emptyTree : treeAsOf(store, head, since, { mayBeEmpty: true });
  const changes = listChanges(diffTrees(before, head.tree)).map(describeChange);
  return { commit, from_start: before === store.emptyTree, changes };
}
