import type { CommandGroup } from '../command.js';

export const SYNC_COMMANDS: CommandGroup = {
  summaries: {
    conflicts: 'Review the values that lost in a merge',
  },
  commands: {
    init: () => import('../commands/init.js'),
    sync: () => import('../commands/sync.js'),
    'sync status': () => import('../commands/sync-status.js'),
    recover: () => import('../commands/recover.js'),
    purge: () => import('../commands/purge.js'),
    conflicts: () => import('../commands/conflicts/list.js'),
    'conflicts list': () => import('../commands/conflicts/list.js'),
    'conflicts resolve': () => import('../commands/conflicts/resolve.js'),
    'merge-file': () => import('../commands/merge-file.js'),
  },
};
