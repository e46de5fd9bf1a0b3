import { LedgerError } from '../../../merge/error.js';
import { currentBranch } from '../../../sync/git/refs.js';
import { checkBranchName, isLedgerBranch, setCurrentDataBranch } from '../../../sync/store/data-branches.js';
import { ruleBroken } from '../../text/errors.js';
import type { Project } from '../project.js';
import { trackedExports } from '../tracked-exports.js';
import { findBranch, noSuchBranch } from './find.js';
import type { BranchSwitch } from './types.js';

/** Takes in the checkout's edits, then exports the other branch. After a kill between the two, any command does that. */
export async function switchBranch(project: Project, name: string): Promise<BranchSwitch> {
  checkBranchName(name);
  const { repo, store } = project;
  const previous = store.dataBranch;
  if (name !== previous && isLedgerBranch(store.mainBranch, currentBranch(repo))) {
    const message = `This checkout has ${store.branch} itself checked out, so it stays on ${previous}.`;
    throw ruleBroken(message, 'Go to a code branch with `git switch` first.');
  }
  const target = project.onBranch(name);
  if (target.store.tip() === undefined) await findBranch(project, name);

  await project.withWritableRefs(
    ({ unreadable: [damaged] }) => {
      if (damaged) throw new LedgerError(damaged.code, `Still on ${previous}. ${damaged.message}`, damaged.hint);
      if (!target.store.isMain && target.store.tip() === undefined) throw noSuchBranch(name);
      setCurrentDataBranch(store, name);
    },
    { isQuietAboutBadLines: true },
  );
  await target.ledger.locked(() => undefined, { purpose: 'write' });
  if (!target.store.isMain) noticeTrackedExports(target);
  return { name, previous };
}

function noticeTrackedExports(project: Project): void {
  const { store, inform } = project;
  const [tracked] = trackedExports(project);
  if (tracked === undefined) return;
  inform(
    `Exports that git tracks, such as ${tracked}, don't show ${store.dataBranch}: a commit would carry them to main.`,
    'Use `sl` to read and write them, or run `sl init --untrack`.',
  );
}
