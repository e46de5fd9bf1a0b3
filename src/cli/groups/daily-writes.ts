import type { CommandGroup } from '../command.js';

export const DAILY_WRITES_COMMANDS: CommandGroup = {
  summaries: { dep: 'Say which issues wait for which' },
  commands: {
    create: () => import('../commands/create.js'),
    show: () => import('../commands/show.js'),
    claim: () => import('../commands/claim.js'),
    update: () => import('../commands/update.js'),
    edit: () => import('../commands/issue/edit.js'),
    comment: () => import('../commands/issue/comment.js'),
    close: () => import('../commands/issue/close.js'),
    reopen: () => import('../commands/issue/reopen.js'),
    release: () => import('../commands/issue/release.js'),
    defer: () => import('../commands/issue/defer.js'),
    undefer: () => import('../commands/issue/undefer.js'),
    'dep add': () => import('../commands/dep/add.js'),
    'dep remove': () => import('../commands/dep/remove.js'),
    import: () => import('../commands/issue/import.js'),
  },
};
