import type { CommandGroup } from '../command.js';

export const DAILY_WRITES_COMMANDS: CommandGroup = {
  commands: {
    create: () => import('../commands/create.js'),
    show: () => import('../commands/issue/show.js'),
    claim: () => import('../commands/issue/claim.js'),
    update: () => import('../commands/issue/update.js'),
    comment: () => import('../commands/issue/comment.js'),
    close: () => import('../commands/issue/close.js'),
    reopen: () => import('../commands/issue/reopen.js'),
    import: () => import('../commands/issue/import.js'),
  },
};
