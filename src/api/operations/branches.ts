import { STRATEGIES } from '../../../merge/types.js';
import type { RecordDiff } from '../../../sync/records/types.js';
import type {
  BranchDeleteOptions,
  BranchDeletion,
  BranchMerge,
  BranchMergeOptions,
  BranchSwitch,
  DataBranch,
} from '../../project/branches/types.js';
import { operation, reading } from '../operation.js';

/** @internal */
export const BRANCHES_OPERATIONS = {
  'branches.list': reading({
    method: ['...'],
    input: (is) => ({ offline: is.optionalFlag }),
    run: async (project, input) => (await import('../../project/branches/list.js')).listBranches(project, input),
  }),
  'branches.create': operation({
    method: ['name', '...'],
    writes: 'files',
    input: (is) => ({ name: is.text, from: is.optionalText }),
    run: async (project, { name, from }) =>
      (await import('../../project/branches/create.js')).createBranch(project, name, from),
  }),
  'branches.switch': operation({
    method: ['name'],
    writes: 'files',
    input: (is) => ({ name: is.text }),
    run: async (project, { name }) => (await import('../../project/branches/switch.js')).switchBranch(project, name),
  }),
  'branches.diff': reading({
    method: ['name'],
    input: (is) => ({ name: is.text }),
    run: async (project, { name }) => (await import('../../project/branches/preview.js')).diffBranch(project, name),
  }),
  'branches.review': reading({
    input: (is) => ({ name: is.text, offline: is.optionalFlag }),
    run: async (project, { name, offline }) =>
      (await import('../../conflicts/branch-review.js')).reviewBranch(project, name, { offline }),
  }),
  'branches.mergeReviewed': operation({
    writes: 'ledger',
    input: (is) => ({ name: is.text, reviewed: is.text }),
    run: async (project, { name, reviewed }) =>
      (await import('../../project/branches/merge.js')).mergeBranch(project, name, { reviewed }),
  }),
  'branches.merge': operation({
    method: ['name', '...'],
    writes: 'ledger',
    input: (is) => ({
      name: is.text,
      strategy: is.optional(is.choice(STRATEGIES)),
      massDeletion: is.optional(is.choice(['allow', 'keep-records'])),
    }),
    settings: ({ strategy }) => ({ 'conflict.strategy': strategy }),
    run: async (project, { name, ...options }) =>
      (await import('../../project/branches/merge.js')).mergeBranch(project, name, options),
  }),
  'branches.delete': operation({
    method: ['name', '...'],
    writes: 'remote',
    input: (is) => ({ name: is.text, force: is.optionalFlag, published: is.optionalFlag }),
    run: async (project, { name, ...options }) =>
      (await import('../../project/branches/delete.js')).deleteBranch(project, name, options),
  }),
};

export interface BranchesApi {
  list(options?: { offline?: boolean }): Promise<DataBranch[]>;
  /** It starts from the current branch, or from a revision. The checkout stays where it is. */
  create(name: string, options?: { from?: string }): Promise<DataBranch>;
  switch(name: string): Promise<BranchSwitch>;
  /** What merging it would bring. */
  diff(name: string): Promise<RecordDiff[]>;
  merge(name: string, options?: BranchMergeOptions): Promise<BranchMerge>;
  delete(name: string, options?: BranchDeleteOptions): Promise<BranchDeletion>;
}
