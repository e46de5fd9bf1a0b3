import { fetchedTips, listPublishedTips } from '../../../sync/exchange/remote/published-tips.js';
import { gitBranchOf, MAIN, tipsUnder } from '../../../sync/store/data-branches.js';
import type { Project } from '../project.js';
import { checkedRemote, warnIfUnreachable } from '../remote.js';
import type { DataBranch } from './types.js';

/** `main` first, then the data branches of this clone and of the remote, by name. */
export async function listBranches(project: Project, { offline = false } = {}): Promise<DataBranch[]> {
  const { store } = project;
  const local = tipsUnder(store, 'refs/heads/');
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
  const remote = checkedRemote(project);
  if (!remote) return new Map();
  try {
    if (!offline) return await listPublishedTips(project.store, remote);
  } catch (error) {
    warnIfUnreachable(project.store, error);
  }
  return fetchedTips(project.store, remote);
}
