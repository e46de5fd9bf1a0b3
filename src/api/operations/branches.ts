import { STRATEGIES } from '../../../merge/types.js';
import { operation } from '../operation.js';

export const BRANCHES_OPERATIONS = {
  'branches.list': operation({
    summary: 'List the data branches of this clone and of the remote',
    writes: false,
    input: (is) => ({ offline: is.optionalFlag }),
    run: async (project, input) => (await import('../../project/branches/list.js')).listBranches(project, input),
  }),
  'branches.create': operation({
    summary: 'Start a draft of the whole ledger',
    writes: 'files',
    input: (is) => ({ name: is.text, from: is.optionalText }),
    run: async (project, { name, from }) =>
      (await import('../../project/branches/create.js')).createBranch(project, name, from),
  }),
  'branches.switch': operation({
    summary: 'Put this checkout on another data branch',
    writes: 'files',
    input: (is) => ({ name: is.text }),
    run: async (project, { name }) => (await import('../../project/branches/switch.js')).switchBranch(project, name),
  }),
  'branches.diff': operation({
    summary: 'Show what merging a data branch would bring',
    writes: false,
    input: (is) => ({ name: is.text }),
    run: async (project, { name }) => (await import('../../project/branches/merge.js')).diffBranch(project, name),
  }),
  'branches.merge': operation({
    summary: 'Merge a data branch into the current one',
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
    summary: 'Delete a data branch, and keep a backup of it',
    writes: 'remote',
    input: (is) => ({ name: is.text, force: is.optionalFlag, published: is.optionalFlag }),
    run: async (project, { name, ...options }) =>
      (await import('../../project/branches/delete.js')).deleteBranch(project, name, options),
  }),
};
