import type { CommandGroup } from '../command.js';

export const HISTORY_COMMANDS: CommandGroup = {
  commands: {
    log: () => import('../commands/history/log.js'),
    diff: () => import('../commands/history/diff.js'),
    blame: () => import('../commands/history/blame.js'),
    restore: () => import('../commands/history/restore.js'),
    revert: () => import('../commands/history/revert.js'),
    tag: () => import('../commands/history/tag.js'),
  },
};
