import { refuseSecrets } from '../sync/guards/secrets.js';
import { dataBranchOf, isLedgerBranch } from '../sync/store/data-branches.js';
import type { Store } from '../sync/store/store.js';
import { checkHandMadePush, checkPrivateLedger, type PushedRef, willGitRefuse } from './check-push.js';

/** Applies the guards to each branch of the ledger that a push carries. Returns whether it carries the current one. */
export function guardLedgerRefs(store: Store, pushed: readonly PushedRef[], remote: string | undefined): boolean {
  let carriesCurrent = false;
  for (const push of pushed) {
    const name = dataBranchOf(store.mainBranch, /^refs\/heads\/(.+)/.exec(push.ref)?.[1]);
    const isOfLedger = isLedgerBranch(store.mainBranch, /^refs\/heads\/(.+)/.exec(push.source)?.[1]);
    if (name === undefined && isOfLedger && push.commit !== undefined) refuseSecrets(store, push.commit);
    if (name === undefined || willGitRefuse(store, push, remote)) continue;
    checkHandMadePush(store.onDataBranch(name), push);
    carriesCurrent ||= name === store.dataBranch;
  }
  return carriesCurrent;
}

/** A private ledger's data branches are private too. */
export function checkPrivateBranches(mainBranch: string, pushed: readonly PushedRef[]): void {
  const refs = pushed.flatMap(({ source, ref }) => [source, ref]);
  const branches = refs.map((ref) => ref.replace(/^refs\/(?:heads|remotes\/[^/]+)\//, ''));
  const dataBranches = branches.filter((branch) => dataBranchOf(mainBranch, branch) !== undefined);
  for (const branch of new Set([mainBranch, ...dataBranches])) checkPrivateLedger(branch, pushed);
}
