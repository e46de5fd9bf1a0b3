import { hasCode, LedgerError } from '../../../merge/error.js';
import { mergeOther } from '../../../sync/exchange/integrate/merge-other.js';
import { refuseWaiting, settleByStrategy } from '../../../sync/exchange/waiting.js';
import { summarize, summarizeDiff } from '../../../sync/records/tree-diff.js';
import { ownWaitingConflicts } from '../../../sync/store/own-conflicts.js';
import type { Transaction } from '../../../sync/ledger/transaction.js';
import type { Project } from '../project.js';
import { findBranch } from './find.js';
import { digestOf, prepareForOther, previewMerge } from './preview.js';
import type { BranchMerge, BranchMergeOptions } from './types.js';
import { mergeSubject, warnOfUndoneMerge } from './undone-merge.js';

const MOST_ATTEMPTS = 5;

/**
 * Merges that data branch into the current one, as one commit with two parents.
 * With `reviewed`, the digest of a preview, it merges only if that is still what the merge does.
 */
export async function mergeBranch(
  project: Project,
  name: string,
  { reviewed, ...options }: BranchMergeOptions & { reviewed?: string },
): Promise<BranchMerge> {
  const into = project.store.dataBranch;
  await prepareForOther(project, name);
  const source = await findBranch(project, name);
  await project.ledger.takeInOtherCheckouts();
  const other = await sealedTip(source);
  const result = { name, into, commit: null, incoming: [], combined: [], conflicts: [], renamed: [], restored: [] };
  if (other === undefined) return result;
  warnOfUndoneMerge(project, name, other);
  // Main's deletions are guarded by its own sync, and one that was confirmed there stops nobody else.
  const massDeletion = options.massDeletion ?? (source.store.isMain ? 'allow' : undefined);
  const merge = (transaction: Transaction): BranchMerge => {
    const settled = settleByStrategy(transaction, options.strategy);
    const subject = mergeSubject(name, into);
    const { before, merged, restored } = mergeOther(transaction, other, { subject, massDeletion });
    refuseWaiting(transaction);
    if (!merged) return { ...result, conflicts: settled };
    const { commit = null, tree } = transaction.head;
    const { renamed } = merged;
    const incoming = summarizeDiff(before, tree);
    const combined = merged.combined.map(summarize);
    const conflicts = [...settled, ...merged.conflicts];
    return { name, into, commit, incoming, combined, conflicts, renamed, restored };
  };
  try {
    if (reviewed === undefined) return await project.withWritableRefs(merge);
    return await mergeAsReviewed(project, { name, other, reviewed }, merge);
  } catch (error) {
    throw inWordsOfMerge(error, name, into);
  }
}

/** The other tip is fixed, and the merge runs only on the very commit that the preview ran on. */
async function mergeAsReviewed(
  project: Project,
  { name, other, reviewed }: Record<'name' | 'other' | 'reviewed', string>,
  merge: (transaction: Transaction) => BranchMerge,
): Promise<BranchMerge> {
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const preview = await previewMerge(project, other);
    if (digestOf(preview) !== reviewed) {
      const message = `Merging ${name} would no longer do what you reviewed, so nothing was merged.`;
      throw new LedgerError('CONFIRMATION_NEEDED', message, 'Review it again.');
    }
    const merged = await project.withWritableRefs(
      (transaction) => transaction.head.commit === preview.start && merge(transaction),
    );
    if (merged) return merged;
  }
  throw new LedgerError('LOCKED', `${project.store.dataBranch} keeps changing, so nothing was merged.`, 'Try again.');
}

/** A commit that two branches share must not be folded into a later one. */
function sealedTip({ ledger, store }: Project): Promise<string | undefined> {
  return ledger.locked(
    ({ branch, head }) => {
      if (ownWaitingConflicts(store, head.tree).length > 0) {
        const hint = `Run \`sl branch switch ${store.dataBranch}\`, then \`sl conflicts list\`.`;
        throw new LedgerError(
          'CONFLICTS_WAITING',
          `A conflict on ${store.dataBranch} waits for a decision, so nothing was merged.`,
          hint,
        );
      }
      branch.seal();
      return head.commit;
    },
    { purpose: 'write' },
  );
}

/** The guard speaks of a sync. */
function inWordsOfMerge(error: unknown, name: string, into: string): unknown {
  if (!(error instanceof LedgerError) || !hasCode(error, 'MASS_DELETION')) return error;
  const message = error.message
    .replaceAll('This sync would', `Merging ${name} would`)
    .replaceAll('The remote has lost', `${into} has lost`);
  const merge = `sl branch merge ${name}`;
  const hint = `Nothing was merged. \`${merge} --keep-records\` keeps them. \`${merge} --allow-mass-delete\` deletes them.`;
  return new LedgerError('MASS_DELETION', message, hint, error.details);
}
