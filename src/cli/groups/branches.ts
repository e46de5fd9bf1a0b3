import type { CommandGroup } from '../command.js';

export const BRANCHES_COMMANDS: CommandGroup = {
  summaries: {
    branch: 'Draft changes on a data branch, review them, and merge them',
  },
  commands: {
    'branch list': () => import('../commands/share/branch/list.js'),
    'branch create': () => import('../commands/share/branch/create.js'),
    'branch switch': () => import('../commands/share/branch/switch.js'),
    'branch diff': () => import('../commands/share/branch/diff.js'),
    'branch merge': () => import('../commands/share/branch/merge.js'),
    'branch delete': () => import('../commands/share/branch/delete.js'),
  },
};
