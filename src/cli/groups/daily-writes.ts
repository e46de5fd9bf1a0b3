import type { CommandGroup } from '../command.js';

export const DAILY_WRITES_COMMANDS: CommandGroup = {
  summaries: { dep: 'Say which issues wait for which' },
  commands: {
    create: () => import('../commands/work/create.js'),
    show: () => import('../commands/find/show.js'),
    claim: () => import('../commands/work/claim.js'),
    update: () => import('../commands/work/update.js'),
    edit: () => import('../commands/work/edit.js'),
    comment: () => import('../commands/work/comment.js'),
    close: () => import('../commands/work/close.js'),
    reopen: () => import('../commands/work/reopen.js'),
    release: () => import('../commands/work/release.js'),
    defer: () => import('../commands/work/defer.js'),
    undefer: () => import('../commands/work/undefer.js'),
    'dep add': () => import('../commands/work/dep/add.js'),
    'dep remove': () => import('../commands/work/dep/remove.js'),
    import: () => import('../commands/plan/import.js'),
  },
};
