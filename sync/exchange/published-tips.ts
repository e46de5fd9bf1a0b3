import { hasCode, messageOf } from '../../merge/error.js';
import { parseRefs } from '../git/ref-listing.js';
import { gitOverNetwork } from '../git/runner.js';
import { byDataBranch, tipsUnder } from '../store/data-branches.js';
import type { Remote, Store } from '../store/store.js';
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

/** If the remote can't be reached, this says so and gives the tips that were last fetched. */
export async function listOrRecallTips(store: Store, remote: Remote): Promise<Map<string, string>> {
  try {
    return await listPublishedTips(store, remote);
  } catch (error) {
    if (!hasCode(error, 'REMOTE_UNREACHABLE')) throw error;
    store.notify({ level: 'warning', message: messageOf(error), hint: 'Going on with what was last fetched.' });
    return fetchedTips(store, remote);
  }
}

export function fetchedTips(store: Store, { name }: Pick<Remote, 'name'>): Map<string, string> {
  return tipsUnder(store, `refs/remotes/${name}/`);
}
