import { hasCode, LedgerError } from '../../../merge/error.js';
import { mergeOther } from '../../../sync/exchange/integrate/merge-other.js';
import { refuseWaiting, settleByStrategy } from '../../../sync/exchange/waiting.js';
import {
  describeChange,
  diffTrees,
  listChanges,
  listLines,
  summarize,
  summarizeDiff,
  type TableChange,
} from '../../../sync/records/tree-diff.js';
import type { RecordDiff, StoredConflict } from '../../../sync/records/types.js';
import { ownWaitingConflicts } from '../../../sync/store/own-conflicts.js';
import { invalid } from '../../text/errors.js';
import type { Project } from '../project.js';
import { findBranch } from './find.js';
import type { BranchMerge, BranchMergeOptions } from './types.js';

/** Merges that data branch into the current one, as one commit with two parents. */
export async function mergeBranch(project: Project, name: string, options: BranchMergeOptions): Promise<BranchMerge> {
  const into = project.store.dataBranch;
  const source = await findOther(project, name);
  const other = await sealedTip(source);
  const result = { name, into, commit: null, incoming: [], combined: [], conflicts: [], renamed: [], restored: [] };
  if (other === undefined) return result;
  // Main's deletions are guarded by its own sync, and one that was confirmed there stops nobody else.
  const massDeletion = options.massDeletion ?? (source.store.isMain ? 'allow' : undefined);
  try {
    return await project.withWritableRefs((transaction): BranchMerge => {
      const settled = settleByStrategy(transaction, options.strategy);
      const subject = `Merge the data branch ${name} into ${into}`;
      const { before, merged, restored } = mergeOther(transaction, other, { subject, massDeletion });
      refuseWaiting(transaction);
      if (!merged) return { ...result, conflicts: settled };
      const { commit = null, tree } = transaction.head;
      const { renamed } = merged;
      const incoming = summarizeDiff(before, tree);
      const combined = merged.combined.map(summarize);
      const conflicts = [...settled, ...merged.conflicts];
      return { name, into, commit, incoming, combined, conflicts, renamed, restored };
    });
  } catch (error) {
    throw inWordsOfMerge(error, name, into);
  }
}

/** What `mergeBranch` would do to the records. Conflicts that it would raise are told in a notice. */
export async function diffBranch(project: Project, name: string): Promise<RecordDiff[]> {
  const { commit } = await (await findOther(project, name)).ledger.read();
  if (commit === undefined) return [];
  const { changes, conflicts } = await previewMerge(project, commit);
  if (conflicts.length > 0) {
    const lines = listLines(
      conflicts,
      ({ record_id, file, field }) => `${record_id ?? file}  ${field ?? '(the whole record)'}`,
    );
    const hint = 'A merge stores the value that loses, for `sl conflicts list`.';
    project.warn(`Both branches changed these differently:${lines}`, hint);
  }
  return changes.map(describeChange);
}

export function previewMerge(
  { ledger }: Project,
  commit: string,
): Promise<{ changes: TableChange[]; conflicts: StoredConflict[] }> {
  return ledger.locked(
    (transaction) => {
      const { before, merged } = mergeOther(transaction, commit, {
        subject: 'Preview',
        massDeletion: 'allow',
        dryRun: true,
      });
      return { changes: listChanges(diffTrees(before, transaction.head.tree)), conflicts: merged?.conflicts ?? [] };
    },
    { purpose: 'preview' },
  );
}

/** The other branch with its teammates' commits, and with the edits in the exports of any checkout that is on it. */
async function findOther(project: Project, name: string): Promise<Project> {
  const { store, ledger } = project;
  if (name === store.dataBranch) {
    const hint = store.isMain ? '`sl branch list` shows the others.' : 'Run `sl branch switch main` first.';
    throw invalid(`This checkout is on ${name} itself.`, hint);
  }
  // Without its own ledger, a new clone would start a second one.
  if (store.tip() === undefined) await findBranch(project, store.dataBranch);
  const other = await findBranch(project, name);
  await ledger.takeInOtherCheckouts();
  return other;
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
  const hint = `Nothing was merged. Run \`sl branch merge ${name}\` with --keep-records to keep them, or with --allow-mass-delete.`;
  return new LedgerError('MASS_DELETION', message, hint, error.details);
}
