import type { CommandGroup } from '../command.js';

export const BRANCHES_COMMANDS: CommandGroup = {
  summaries: {
    branch: 'Draft changes on a data branch, review them, and merge them',
  },
  commands: {
    'branch list': () => import('../commands/branch/list.js'),
    'branch create': () => import('../commands/branch/create.js'),
    'branch switch': () => import('../commands/branch/switch.js'),
    'branch diff': () => import('../commands/branch/diff.js'),
    'branch merge': () => import('../commands/branch/merge.js'),
    'branch delete': () => import('../commands/branch/delete.js'),
  },
};
