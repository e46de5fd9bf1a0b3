import { basename } from 'node:path';
import { unlessDiskRefuses } from '../../../sync/disk/files.js';
import { currentBranch } from '../../../sync/git/refs.js';
import { checkoutId, knownCheckoutId } from './checkout-id.js';
import type { Store } from '../../../sync/store/store.js';
import type { Worker } from '../../model/claims.js';
import type { Holder } from '../../model/team-types.js';

/** Who acts through this store. It writes nothing. */
export function workerOf({ repo, identity }: Store): Worker {
  return { name: identity.actor(), checkout: knownCheckoutId(repo) };
}

/** The same, for a write that stores it. Under a read-only `.git` the checkout may stay unknown. */
export function signerOf({ repo, identity }: Store): Worker {
  return { name: identity.actor(), checkout: unlessDiskRefuses(() => checkoutId(repo)) };
}

export function holderOf(store: Store): Holder {
  const { name, checkout = '' } = signerOf(store);
  const branch = currentBranch(store.repo);
  return { by: name, checkout: { id: checkout, folder: basename(store.repo.root), ...(branch && { branch }) } };
}
