import { parseRefs } from '../../git/ref-listing.js';
import { gitOverNetwork } from '../../git/runner.js';
import { byDataBranch, tipsUnder } from '../../store/data-branches.js';
import type { Remote, Store } from '../../store/store.js';
import { addressOf } from './remote-address.js';
import { unreachableError } from './remote-errors.js';

const HEADS = 'refs/heads/';

/** The tip of each data branch there, by name. It fetches nothing. */
export async function listPublishedTips(
  store: Store,
  remote: Remote,
  address = addressOf(remote),
): Promise<Map<string, string>> {
  const { repo, mainBranch, options } = store;
  const args = ['ls-remote', '--heads', '--', address, `${HEADS}${mainBranch}*`];
  const listed = await gitOverNetwork(repo, args, { at: Date.now() + options.timeoutMs });
  if (listed.status !== 0) throw unreachableError(store, remote, listed);
  return byDataBranch(mainBranch, HEADS, parseRefs(listed.stdout.toString()));
}

export function fetchedTips(store: Store, { name }: Pick<Remote, 'name'>): Map<string, string> {
  return tipsUnder(store, `refs/remotes/${name}/`);
}
