import { unreachableError } from '../../../sync/exchange/remote-errors.js';
import { parseRefs } from '../../../sync/git/ref-listing.js';
import { gitOverNetwork } from '../../../sync/git/runner.js';
import { byDataBranch, gitBranchOf, MAIN, tipsUnder } from '../../../sync/store/data-branches.js';
import type { Project } from '../project.js';
import { checkedRemote } from '../remote.js';
import type { DataBranch } from './types.js';

const HEADS = 'refs/heads/';

/** `main` first, then the drafts of this clone and of the remote, by name. */
export async function listBranches(project: Project, { offline = false } = {}): Promise<DataBranch[]> {
  const { store } = project;
  const local = tipsUnder(store, HEADS);
  const published = await publishedTips(project, offline);
  const names = [store.dataBranch, ...local.keys(), ...published.keys()].toSorted();
  return [...new Set([MAIN, ...names])].map((name) => ({
    name,
    branch: gitBranchOf(store.mainBranch, name),
    current: name === store.dataBranch,
    local: local.has(name),
    published: published.has(name),
    commit: local.get(name) ?? published.get(name) ?? null,
  }));
}

async function publishedTips(project: Project, offline: boolean): Promise<Map<string, string>> {
  const { repo, store, notify } = project;
  const remote = checkedRemote(project);
  if (!remote) return new Map();
  if (!offline) {
    const args = ['ls-remote', '--heads', '--', remote.name, `${HEADS}${store.mainBranch}*`];
    const result = await gitOverNetwork(repo, args, { at: Date.now() + store.options.timeoutMs });
    if (result.status === 0) return byDataBranch(store.mainBranch, HEADS, parseRefs(result.stdout.toString()));
    const { message } = unreachableError(store, remote, result);
    notify({ level: 'warning', message, hint: 'Going on with what was last fetched.' });
  }
  return tipsUnder(store, `refs/remotes/${remote.name}/`);
}
