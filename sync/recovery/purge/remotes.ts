// The ledger's branches on one remote: fetching them all, and replacing each with its purged history.
import { LedgerError } from '../../../merge/error.js';
import { fetchedTips, listPublishedTips } from '../../exchange/remote/published-tips.js';
import { pushCommit } from '../../exchange/remote/push.js';
import { onBranchOf, pushUrls } from '../../exchange/remote/remote-address.js';
import { Transport } from '../../exchange/remote/transport.js';
import { readRef, updateRefs } from '../../git/refs.js';
import { FORMAT_PATH, isKnownFormat } from '../../records/format.js';
import { commitMessage, writeCommits } from '../../store/commit-writer.js';
import { MAIN, tipsUnder } from '../../store/data-branches.js';
import type { Remote, Store } from '../../store/store.js';
import type { Rewrite } from './rewrite.js';

interface PublishedBranch {
  transport: Transport;
  tip: string;
}

/** A remote as it is now, or as it was last seen if it can't be reached. */
export interface SurveyedRemote {
  remote: Remote;
  branches: PublishedBranch[];
  tips: Map<string, string>;
  failure?: LedgerError;
}

const MOST_LOST_RACES = 20;
// The server checks every version that a purge sends, and says nothing meanwhile.
const LEAST_TIME_LIMIT = 900_000;

export async function surveyRemote(store: Store, remote: Remote): Promise<SurveyedRemote> {
  try {
    const branches = await fetchBranches(store, remote);
    return { remote, branches, tips: new Map(branches.map(({ transport, tip }) => [transport.store.branch, tip])) };
  } catch (error) {
    if (!(error instanceof LedgerError) || error.code !== 'REMOTE_UNREACHABLE') throw error;
    const names = [MAIN, ...tipsUnder(store, 'refs/heads/').keys(), ...fetchedTips(store, remote).keys()];
    const tips = names.flatMap((name) => {
      const own = store.onDataBranch(name);
      const { trackingRef, syncedRef } = onBranchOf(own, remote);
      const tip = readRef(store.repo, trackingRef) ?? readRef(store.repo, syncedRef);
      return tip === undefined ? [] : [[own.branch, tip] as const];
    });
    return { remote, branches: [], tips: new Map(tips), failure: error };
  }
}

/** Main comes first. */
export async function fetchBranches(store: Store, remote: Remote, except?: string): Promise<PublishedBranch[]> {
  const { repo, options, gitConfig } = store;
  const [pushUrl] = gitConfig.mayPushElsewhere(remote.name) ? pushUrls(repo, remote) : [];
  const tips = await listPublishedTips(store, remote, pushUrl);
  const names = [...tips.keys()].filter((name) => name !== except);
  const branches: PublishedBranch[] = [];
  for (const name of names.toSorted((first, second) => Number(second === MAIN) - Number(first === MAIN))) {
    const own = store.onDataBranch(name).with({ timeoutMs: Math.max(options.timeoutMs, LEAST_TIME_LIMIT) });
    const transport = new Transport(own, onBranchOf(own, remote), undefined);
    transport.fetchFromPushUrl();
    const tip = await transport.fetch();
    if (tip !== undefined && isKnownFormat(own.treeAt(tip).bytes(FORMAT_PATH), own.branch))
      branches.push({ transport, tip });
  }
  return branches;
}

/** Pushes with a lease. A teammate who is faster has built on the old history, so their commits are purged too. */
export async function replaceBranch(
  { transport, tip: fetched }: PublishedBranch,
  rewrite: Rewrite,
  marked: (commit: string) => string,
): Promise<void> {
  const { store, remote } = transport;
  let tip: string | undefined = fetched;
  for (let lostRaces = 0; tip !== undefined; lostRaces++) {
    if (lostRaces === MOST_LOST_RACES) {
      const message = `Others kept pushing to ${store.branch} on ${remote.name}.`;
      throw new LedgerError('PUSH_REFUSED', message, 'Ask them to pause, then run `sl purge` again.');
    }
    rewrite.run([tip]);
    const commit = marked(rewrite.successorOf(tip));
    if (commit === tip) return;
    const result = await pushCommit(transport, { commit, onto: tip, isForced: true });
    if (result.outcome === 'accepted') {
      updateRefs(store.repo, [{ ref: remote.trackingRef, to: commit }], 'purge');
      return;
    }
    tip = result.tip;
  }
}

/** Gives each tip one commit with the marks, so that remotes that were at one commit stay so. */
export function marker(store: Store, marks: readonly string[]): (commit: string) => string {
  const content = Buffer.from(`${JSON.stringify({ purged_at: new Date().toISOString() })}\n`);
  const marked = new Map<string, string>();
  return (commit) => {
    const tree = store.treeAt(commit);
    if (marks.every((mark) => tree.entries.has(mark))) return commit;
    const planned = {
      tree: tree.with(marks.map((mark) => [mark, store.blobs.add(content)])),
      message: commitMessage('Purge a text from the history'),
    };
    const result = marked.get(commit) ?? writeCommits(store, { commit, tree }, [planned]).commit ?? commit;
    marked.set(commit, result);
    return result;
  };
}
