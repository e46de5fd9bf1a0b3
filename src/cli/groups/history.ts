import type { CommandGroup } from '../command.js';

export const HISTORY_COMMANDS: CommandGroup = {
  commands: {
    log: () => import('../commands/log.js'),
    diff: () => import('../commands/diff.js'),
    blame: () => import('../commands/blame.js'),
    restore: () => import('../commands/restore.js'),
    revert: () => import('../commands/revert.js'),
    tag: () => import('../commands/tag.js'),
  },
};
