import type { CommandGroup } from '../command.js';

export const DAILY_READS_COMMANDS: CommandGroup = {
  commands: {
    status: () => import('../commands/find/status.js'),
    list: () => import('../commands/find/list.js'),
    ready: () => import('../commands/find/ready.js'),
    blocked: () => import('../commands/find/blocked.js'),
    search: () => import('../commands/find/search.js'),
    stats: () => import('../commands/plan/stats.js'),
    export: () => import('../commands/plan/export.js'),
    'dep tree': () => import('../commands/work/dep/tree.js'),
    'issue status': () => import('../commands/find/status.js'),
  },
};
