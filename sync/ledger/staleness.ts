import { join } from 'node:path';
import { listFolder } from '../disk/files.js';
import { isAncestor } from '../git/commits.js';
import { readRef } from '../git/refs.js';
import type { Store } from '../store/store.js';
import type { Head } from '../records/tree.js';

/**
 * Says when an answer is empty or old only because this clone has not synced. Every read runs this, and listing the
 * remotes would start git. So it goes by the remote that is `wanted`, or else by the one that we have synced with.
 */
export function noticeStaleness(store: Store, { commit }: Head, wanted: string | null): void {
  const { repo, branch, notify } = store;
  if (wanted === 'none') return;
  if (commit === undefined) {
    const remote = store.remote();
    const hint = `If ${remote?.name} has one, \`sl sync\` fetches it.`;
    if (remote) notify({ level: 'info', message: 'This clone has no ledger yet.', hint });
    return;
  }
  const known = listFolder(join(repo.commonDir, 'refs', 'specledger', 'synced')).map(decodeURIComponent);
  const name = wanted ?? (known.length === 1 ? known[0] : undefined) ?? 'origin';
  const { trackingRef, syncedRef } = store.remoteNamed(name);
  const fetched = readRef(repo, trackingRef);
  if (fetched === undefined || fetched === readRef(repo, syncedRef) || isAncestor(repo, fetched, commit)) return;
  notify({ level: 'info', message: `${name}/${branch} has changes that are not shown yet.`, hint: 'Run `sl sync`.' });
}
