import type { CommandGroup } from '../command.js';

export const SYNC_COMMANDS: CommandGroup = {
  summaries: {
    conflicts: 'Review the values that lost in a merge',
  },
  commands: {
    init: () => import('../commands/setup/init.js'),
    sync: () => import('../commands/share/sync.js'),
    'sync status': () => import('../commands/share/sync-status.js'),
    recover: () => import('../commands/share/recover.js'),
    purge: () => import('../commands/share/purge.js'),
    conflicts: () => import('../commands/share/conflicts/list.js'),
    'conflicts list': () => import('../commands/share/conflicts/list.js'),
    'conflicts resolve': () => import('../commands/share/conflicts/resolve.js'),
    'merge-file': () => import('../commands/setup/merge-file.js'),
  },
};
