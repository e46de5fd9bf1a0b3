// A data branch is a separate copy of the whole ledger, on the git branch `<sync.branch>--<name>`: docs/branches.md.
import { join } from 'node:path';
import { LedgerError } from '../../merge/error.js';
import { listFolder, readText, removeFile, replaceFile, statOf } from '../disk/files.js';
import type { GitConfig } from '../git/config.js';
import { listRefs } from '../git/ref-listing.js';
import { currentBranch, isValidRefName, readRef } from '../git/refs.js';
import type { Repository } from '../git/repository.js';

export const MAIN = 'main';

const SEPARATOR = '--';
const NAME = /^[a-z0-9][\w.-]{0,99}$/i;

/** The part of a store that says which ledger it is a branch of. */
interface LedgerRefs {
  repo: Repository;
  mainBranch: string;
}

function isBranchName(name: string): boolean {
  return NAME.test(name) && isValidRefName(name) && name.toUpperCase() !== 'HEAD';
}

export function checkBranchName(name: string): void {
  if (isBranchName(name)) return;
  throw new LedgerError(
    'INVALID_INPUT',
    `"${name}" can't be the name of a data branch.`,
    'Use at most 100 letters, digits, dots, dashes and underscores, as in q3-plan.',
  );
}

export function gitBranchOf(mainBranch: string, name: string): string {
  return name === MAIN ? mainBranch : `${mainBranch}${SEPARATOR}${name}`;
}

/** The data branch that a git branch holds, if it holds one of this ledger's. */
export function dataBranchOf(mainBranch: string, branch: string | undefined): string | undefined {
  if (branch === mainBranch) return MAIN;
  if (!branch?.startsWith(mainBranch + SEPARATOR)) return undefined;
  const name = branch.slice(mainBranch.length + SEPARATOR.length);
  return name !== MAIN && isBranchName(name) ? name : undefined;
}

export function isLedgerBranch(mainBranch: string, branch: string | undefined): boolean {
  return dataBranchOf(mainBranch, branch) !== undefined;
}

/**
 * The data branch that a checkout is on. One that has a branch of the ledger itself checked out is on that.
 * With reftable, asking for HEAD starts git, so it is only asked in a clone that has used data branches.
 */
export function currentDataBranch({ repo, mainBranch }: LedgerRefs): string {
  const checkedOut = statOf(dataBranchesFolder(repo)) || !repo.usesReftable ? currentBranch(repo) : undefined;
  return dataBranchOf(mainBranch, checkedOut) ?? dataBranchOf(mainBranch, readText(pointerPath(repo))?.trim()) ?? MAIN;
}

export function setCurrentDataBranch({ repo, mainBranch }: LedgerRefs, name: string): void {
  if (name === MAIN) removeFile(pointerPath(repo));
  else replaceFile(pointerPath(repo), `${gitBranchOf(mainBranch, name)}\n`, { durable: true });
}

/** Where this clone keeps its notes on each data branch but main. */
export function dataBranchesFolder({ stateDir }: Repository): string {
  return join(stateDir, 'branches');
}

/** Main, then the others that this clone has notes on. Their refs may be gone. */
export function usedDataBranches({ repo, mainBranch }: LedgerRefs): string[] {
  const folders = listFolder(dataBranchesFolder(repo));
  return [MAIN, ...folders.flatMap((folder) => dataBranchOf(encodeURIComponent(mainBranch), folder) ?? [])];
}

/** The tip of each data branch under a prefix such as `refs/heads/`, by name. */
export function tipsUnder({ repo, mainBranch }: LedgerRefs, prefix: string): Map<string, string> {
  const patterns = [prefix + mainBranch, `${prefix}${mainBranch}${SEPARATOR}*`];
  return byDataBranch(mainBranch, prefix, listRefs(repo, patterns));
}

export function byDataBranch(
  mainBranch: string,
  prefix: string,
  refs: ReadonlyMap<string, string>,
): Map<string, string> {
  const tips = new Map<string, string>();
  for (const [ref, commit] of refs) {
    const name = ref.startsWith(prefix) ? dataBranchOf(mainBranch, ref.slice(prefix.length)) : undefined;
    if (name !== undefined) tips.set(name, commit);
  }
  return tips;
}

/** By its name alone: a branch of the ledger, what was fetched of one, or one of our marks and backups. */
export function isLedgerRef({ mainBranch, gitConfig }: LedgerRefs & { gitConfig: GitConfig }, ref: string): boolean {
  // A code branch may end like the ledger's, as in origin/chore/specledger-sync.
  const prefixes = ['refs/heads/', ...gitConfig.remotes.map((name) => `refs/remotes/${name}/`)];
  return (
    ref.startsWith('refs/specledger/') ||
    prefixes.some((prefix) => ref.startsWith(prefix) && isLedgerBranch(mainBranch, ref.slice(prefix.length)))
  );
}

/** A data branch as a revision: ours, or else the remote's as last fetched. */
export function findDataBranch(
  store: LedgerRefs & { remote(): { name: string } | undefined },
  name: string,
): string | undefined {
  if (!isBranchName(name)) return undefined;
  const branch = gitBranchOf(store.mainBranch, dataBranchOf(store.mainBranch, name) ?? name);
  const local = readRef(store.repo, `refs/heads/${branch}`);
  const remote = local === undefined ? store.remote() : undefined;
  return remote ? readRef(store.repo, `refs/remotes/${remote.name}/${branch}`) : local;
}

function pointerPath({ gitDir }: Repository): string {
  return join(gitDir, 'specledger', 'data-branch');
}
