import { hasCode, type LedgerError, messageOf } from '../../../merge/error.js';
import { integrateTip } from '../../../sync/exchange/integrate/integrate.js';
import { fetchTip } from '../../../sync/exchange/status.js';
import { followPurgesAt } from '../../../sync/exchange/steps/follow-purges.js';
import { type Transport, withTransport } from '../../../sync/exchange/remote/transport.js';
import { readRef, updateRefs } from '../../../sync/git/refs.js';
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

/** The same, but a branch that only the remote has gets no copy in this clone. */
export async function fetchBranch(project: Project, name: string): Promise<void> {
  checkBranchName(name);
  const found = project.onBranch(name);
  await pull(found, found.store.tip() === undefined ? project.ledger : found.ledger);
}

/** Its tip in this clone, or else as it was last fetched. */
export async function tipOfBranch(project: Project, name: string): Promise<string | undefined> {
  checkBranchName(name);
  const found = project.onBranch(name);
  const tip = found.store.tip() === undefined ? lastFetched(found) : (await found.ledger.read()).commit;
  if (tip === undefined && !found.store.isMain) throw noSuchBranch(name);
  return tip;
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

/** Opening a branch's ledger makes its local copy. Given another ledger to open, this only fetches and follows purges. */
async function pull(project: Project, opened = project.ledger): Promise<void> {
  const { repo, store, ledger, warn } = project;
  const remote = checkedRemote(project);
  if (!remote) return;
  try {
    await withTransport(store, remote, undefined, async (transport) => {
      const tip = await fetchOrRecall(transport);
      if (tip === undefined || (tip === readRef(repo, remote.syncedRef) && store.tip() !== undefined)) return;
      await followPurgesAt(opened, transport, tip, { loadPurges });
      if (opened !== ledger) return;
      const { merged } = await ledger.locked(
        (transaction) => {
          transaction.branch.seal();
          return integrateTip(transaction, remote, tip, {});
        },
        { purpose: 'write' },
      );
      if (!merged?.conflicts.length) return;
      warn(`Your changes on ${store.dataBranch} conflicted with those published there.`, CONFLICTS_HINT);
    });
  } catch (error) {
    if (!hasCode(error, 'LOCKED', 'READ_ONLY_REPOSITORY', 'MASS_DELETION', 'REMOTE_REWRITTEN')) throw error;
    const hint = `Going on with this clone's ${store.dataBranch}. Run \`sl sync\` on that branch to bring it up to date.`;
    warn(messageOf(error), hint);
  }
}
