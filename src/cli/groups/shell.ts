import type { CommandGroup } from '../command.js';

export const SHELL_COMMANDS: CommandGroup = {
  commands: {
    completion: () => import('../commands/completion.js'),
    version: () => import('../commands/version.js'),
  },
};
