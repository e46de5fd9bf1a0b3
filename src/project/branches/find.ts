import { hasCode, type LedgerError, messageOf } from '../../../merge/error.js';
import { integrateTip } from '../../../sync/exchange/integrate/integrate.js';
import { fetchTip } from '../../../sync/exchange/status.js';
import { followPurgesAt } from '../../../sync/exchange/steps/follow-purges.js';
import { type Transport, withTransport } from '../../../sync/exchange/remote/transport.js';
import { readRef, updateRefs } from '../../../sync/git/refs.js';
import type { Transaction } from '../../../sync/ledger/transaction.js';
import { commitMessage, writeCommits } from '../../../sync/store/commit-writer.js';
import type { Remote } from '../../../sync/store/store.js';
import { checkBranchName } from '../../../sync/store/data-branches.js';
import { notFound } from '../../text/errors.js';
import type { Project } from '../project.js';
import { checkedRemote, lastFetched, warnIfUnreachable } from '../remote.js';
import { loadPurges } from '../sync.js';
import { CONFLICTS_HINT } from '../sync-notices.js';

/** The project on that data branch, with what teammates have published of it. Nothing is pushed. */
export async function findBranch(project: Project, name: string): Promise<Project> {
  checkBranchName(name);
  const found = project.onBranch(name);
  await pull(found);
  if (found.store.tip() === undefined && !found.store.isMain && lastFetched(found) === undefined)
    throw noSuchBranch(name);
  return found;
}

/** Moves no branch, unless the remote has a purge to follow. */
export async function fetchBranch(project: Project, name: string): Promise<void> {
  checkBranchName(name);
  const found = project.onBranch(name);
  // Opening a branch's ledger would make its local copy.
  const { ledger } = found.store.tip() === undefined ? project : found;
  await withNewTip(found, (transport, tip) => followPurgesAt(ledger, transport, tip, { loadPurges }));
}

/** A commit with what this clone has of the branch and what was last fetched of it. No branch moves. */
export async function tipOfBranch(project: Project, name: string): Promise<string | undefined> {
  checkBranchName(name);
  const found = project.onBranch(name);
  const { store, ledger } = found;
  const [remote, fetched] = [store.remote(), lastFetched(found)];
  if (store.tip() === undefined) {
    if (fetched === undefined && !store.isMain) throw noSuchBranch(name);
    return fetched;
  }
  const { commit } = await ledger.read();
  if (!remote || fetched === undefined || fetched === readRef(store.repo, remote.syncedRef)) return commit;
  try {
    return await ledger.locked((transaction) => joinOnNoBranch(transaction, remote, fetched), { purpose: 'preview' });
  } catch (error) {
    warnIfStopped(found, error);
    return commit;
  }
}

export function noSuchBranch(name: string): LedgerError {
  const hint = `\`sl branch list\` shows them, and \`sl branch create ${name}\` makes this one.`;
  return notFound(`There is no data branch ${name}.`, hint);
}

/** The remote's tip. If the remote can't be reached, this says so and gives the tip that was last fetched. */
async function fetchOrRecall(transport: Transport): Promise<string | undefined> {
  const { store, remote } = transport;
  const known = readRef(store.repo, remote.trackingRef);
  try {
    const tip = await fetchTip(transport);
    const isGone = tip === undefined && known !== undefined;
    if (isGone) updateRefs(store.repo, [{ ref: remote.trackingRef, to: undefined }], 'forget a deleted branch');
    return tip;
  } catch (error) {
    warnIfUnreachable(store, error);
    return known;
  }
}

function pull(project: Project): Promise<void> {
  const { store, ledger, warn } = project;
  return withNewTip(project, async (transport, tip) => {
    await followPurgesAt(ledger, transport, tip, { loadPurges });
    const { merged } = await ledger.locked(
      (transaction) => {
        transaction.branch.seal();
        return integrateTip(transaction, transport.remote, tip, {});
      },
      { purpose: 'write' },
    );
    if (!merged?.conflicts.length) return;
    warn(`Your changes on ${store.dataBranch} conflicted with those published there.`, CONFLICTS_HINT);
  });
}

/** Fetches, and runs `work` if the remote's tip is not the one that this clone last synced with. */
async function withNewTip(
  project: Project,
  work: (transport: Transport, tip: string) => Promise<unknown>,
): Promise<void> {
  const { repo, store } = project;
  const remote = checkedRemote(project);
  if (!remote) return;
  try {
    await withTransport(store, remote, undefined, async (transport) => {
      const tip = await fetchOrRecall(transport);
      if (tip === undefined || (tip === readRef(repo, remote.syncedRef) && store.tip() !== undefined)) return;
      await work(transport, tip);
    });
  } catch (error) {
    warnIfStopped(project, error);
  }
}

/** What `pull` would make of the branch. */
function joinOnNoBranch(transaction: Transaction, remote: Remote, tip: string): string | undefined {
  const { store, head: own } = transaction;
  const { merged } = integrateTip(transaction, remote, tip, { dryRun: true });
  if (!merged || own.commit === undefined) return transaction.head.commit;
  const join = { tree: merged.tree, message: commitMessage('Preview'), merges: [own.commit] };
  return writeCommits(store, { commit: tip, tree: store.treeAt(tip) }, [join]).commit;
}

/** Any other error is thrown again. */
function warnIfStopped({ store, warn }: Project, error: unknown): void {
  if (!hasCode(error, 'LOCKED', 'READ_ONLY_REPOSITORY', 'MASS_DELETION', 'REMOTE_REWRITTEN')) throw error;
  const hint = `Going on with this clone's ${store.dataBranch}. Run \`sl sync\` on that branch to bring it up to date.`;
  warn(messageOf(error), hint);
}
