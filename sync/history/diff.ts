import { readRef } from '../git/refs.js';
import type { Ledger } from '../ledger/ledger.js';
import { relate } from '../combine/relation.js';
import { describeChange, diffTrees, listChanges } from '../records/tree-diff.js';
import type { RecordDiff } from '../records/types.js';
import { resolveRevision } from './revision.js';

/** With no revision: what a sync would publish. With one: from there to now. */
export async function diff(ledger: Ledger, from?: string, to?: string): Promise<RecordDiff[]> {
  const head = await ledger.read();
  const before = from === undefined ? publishedBase(ledger, head.commit) : resolveRevision(ledger.store, head, from);
  const after = to === undefined ? head.tree : ledger.store.treeAt(resolveRevision(ledger.store, head, to));
  return listChanges(diffTrees(ledger.store.treeAt(before), after)).map(describeChange);
}

function publishedBase(ledger: Ledger, ours: string | undefined): string | undefined {
  const remote = ledger.store.remote();
  if (!remote) return undefined;
  const synced = readRef(ledger.store.repo, remote.syncedRef);
  return relate(ledger.store.repo, { ours, remote: readRef(ledger.store.repo, remote.trackingRef) ?? synced, synced })
    .base;
}
