// What merging a data branch would do.
import { withFields } from '../../../merge/codec/json.js';
import { canonical } from '../../../merge/equality.js';
import { UPDATED_AT } from '../../../merge/format-fields.js';
import { hexDigest } from '../../../merge/hash.js';
import type { Rename } from '../../../merge/types.js';
import { mergeOther } from '../../../sync/exchange/integrate/merge-other.js';
import {
  describeChange,
  diffTrees,
  listChanges,
  listLines,
  type TableChange,
} from '../../../sync/records/tree-diff.js';
import type { Tree } from '../../../sync/records/tree.js';
import type { RecordDiff, StoredConflict } from '../../../sync/records/types.js';
import { invalid } from '../../text/errors.js';
import type { Project } from '../project.js';
import { fetchBranch, findBranch, tipOfBranch } from './find.js';
import { warnOfUndoneMerge } from './undone-merge.js';

export interface MergePreview {
  into: string;
  /** The commit that the merge would start from. */
  start: string | undefined;
  /** The commit that it would merge. */
  other: string | undefined;
  before: Tree;
  after: Tree;
  changes: TableChange[];
  conflicts: StoredConflict[];
  renamed: Rename[];
}

/** Like a merge, it makes or updates this clone's copy of the branch. Conflicts are told in a notice. */
export async function diffBranch(project: Project, name: string): Promise<RecordDiff[]> {
  await prepareForOther(project, name);
  await findBranch(project, name);
  const { other, changes, conflicts } = await previewBranch(project, name, { offline: true });
  warnOfUndoneMerge(project, name, other);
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

/** With its teammates' commits, and the edits in the exports of any checkout that is on it. It makes no local copy. */
export async function previewBranch(project: Project, name: string, { offline = false } = {}): Promise<MergePreview> {
  await prepareForOther(project, name);
  if (!offline) await fetchBranch(project, name);
  await project.ledger.takeInOtherCheckouts();
  return previewMerge(project, await tipOfBranch(project, name));
}

export function previewMerge({ ledger, store }: Project, other: string | undefined): Promise<MergePreview> {
  return ledger.locked(
    (transaction) => {
      const { commit: start, tree: before } = transaction.head;
      const options = { subject: 'Preview', massDeletion: 'allow', dryRun: true } as const;
      const merged = other === undefined ? undefined : mergeOther(transaction, other, options).merged;
      const after = transaction.head.tree;
      const { conflicts = [], renamed = [] } = merged ?? {};
      const changes = listChanges(diffTrees(before, after));
      return { into: store.dataBranch, start, other, before, after, changes, conflicts, renamed };
    },
    { purpose: 'preview' },
  );
}

/** It stays the same through edits that don't bear on the merge, and through the times that each merge stamps anew. */
export function digestOf({ into, changes, conflicts }: MergePreview): string {
  const records = changes.map(describeChange).map(({ table, id, change, fields }) => {
    return [table, id, change, withFields(fields, { [UPDATED_AT]: undefined })];
  });
  return hexDigest('sha256', canonical([into, records, conflicts.map(({ id, kept }) => [id, kept])]));
}

export async function prepareForOther(project: Project, name: string): Promise<void> {
  const { store } = project;
  if (name === store.dataBranch) {
    const hint = store.isMain ? '`sl branch list` shows the others.' : 'Run `sl branch switch main` first.';
    throw invalid(`This checkout is on ${name} itself.`, hint);
  }
  // Without its own ledger, a new clone would start a second one.
  if (store.tip() === undefined) await findBranch(project, store.dataBranch);
}
