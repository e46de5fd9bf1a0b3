import { LedgerError } from '../../merge/error.js';
import { GitConfig } from '../git/config.js';
import { findBlobs } from '../git/objects.js';
import { currentBranch, isValidRefName, readRef, readSymbolicRef } from '../git/refs.js';
import type { Repository } from '../git/repository.js';
import { FORMAT_PATH, notALedger } from '../records/format.js';

const DEFAULT_BRANCH = 'specledger-sync';

/** A host makes the first branch that it receives the default, so our own name is let through. */
export function refuseCodeBranch(repo: Repository, branch: string, remotes: readonly string[]): void {
  const isDefault = remotes.some(
    (name) => readSymbolicRef(repo, repo.commonDir, `refs/remotes/${name}/HEAD`) === `refs/remotes/${name}/${branch}`,
  );
  const isUnborn = currentBranch(repo) === branch && readRef(repo, `refs/heads/${branch}`) === undefined;
  if (branch === DEFAULT_BRANCH || !(isDefault || isUnborn)) return;
  throw new LedgerError(
    'INVALID_SETTING',
    `sync.branch can't be ${branch}, which is a code branch.`,
    'Choose an unused name with `sl config set sync.branch NAME`.',
  );
}

/** Refuses a name before it is stored, as far as this clone can tell. */
export function checkBranchChoice(repo: Repository, branch: string): void {
  if (!isValidRefName(branch)) return;
  const { remotes } = new GitConfig(repo);
  refuseCodeBranch(repo, branch, remotes);
  const tips = [`refs/heads/${branch}`, ...remotes.map((name) => `refs/remotes/${name}/${branch}`)].flatMap(
    (ref) => readRef(repo, ref) ?? [],
  );
  if (tips.length === 0) return;
  const markers = tips.map((tip) => `${tip}:${FORMAT_PATH}`);
  if (findBlobs(repo, markers).includes(undefined)) throw notALedger(branch);
}
