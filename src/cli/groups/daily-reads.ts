import type { CommandGroup } from '../command.js';

export const DAILY_READS_COMMANDS: CommandGroup = {
  commands: {
    status: () => import('../commands/status.js'),
    list: () => import('../commands/list.js'),
    ready: () => import('../commands/ready.js'),
    blocked: () => import('../commands/blocked.js'),
    search: () => import('../commands/search.js'),
    stats: () => import('../commands/stats.js'),
    export: () => import('../commands/export.js'),
    'dep tree': () => import('../commands/dep/tree.js'),
    'issue status': () => import('../commands/status.js'),
  },
};
