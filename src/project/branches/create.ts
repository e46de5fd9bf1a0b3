import type { LedgerError } from '../../../merge/error.js';
import { readRef, updateRefs } from '../../../sync/git/refs.js';
import { resolveRevision } from '../../../sync/history/revision.js';
import { checkBranchName, MAIN } from '../../../sync/store/data-branches.js';
import { ruleBroken } from '../../text/errors.js';
import type { Project } from '../project.js';
import { forgetBranch } from './forget.js';
import { findBranch } from './find.js';
import { listBranches } from './list.js';
import type { DataBranch } from './types.js';

export async function createBranch(project: Project, name: string, from?: string): Promise<DataBranch> {
  checkBranchName(name);
  const { repo, store } = project;
  const branches = await listBranches(project);
  // Some disks can't tell Plan from plan.
  const namesake = branches.find((other) => other.name.toLowerCase() === name.toLowerCase());
  // A backup may bring back a branch that is still published.
  const isRestored = from !== undefined && namesake?.name === name && name !== MAIN && !namesake.local;
  if (namesake && !isRestored) throw nameTaken(namesake);
  // A clone that has never fetched the ledger would otherwise start a second one.
  if (store.tip() === undefined) await findBranch(project, store.dataBranch);

  const created = store.onDataBranch(name);
  const commit = await project.withWritableRefs((transaction) => {
    transaction.branch.ensureStarted();
    // A commit that two branches share must not be folded into a later one.
    transaction.branch.seal();
    const start = resolveRevision(store, transaction.head, from ?? 'HEAD');
    if (readRef(repo, created.ref) !== undefined) throw nameTaken({ name, local: true });
    forgetBranch(created);
    updateRefs(repo, [{ ref: created.ref, to: start, from: null }], 'create a data branch');
    return start;
  });
  return { name, branch: created.branch, current: false, local: true, published: isRestored, commit };
}

function nameTaken({ name, local }: Pick<DataBranch, 'name' | 'local'>): LedgerError {
  const message =
    local || name === MAIN
      ? `There is already a data branch ${name}.`
      : `The remote already has a data branch ${name}.`;
  return ruleBroken(message, `Choose another name, or run \`sl branch switch ${name}\`.`);
}
