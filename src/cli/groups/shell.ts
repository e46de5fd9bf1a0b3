import type { CommandGroup } from '../command.js';

export const SHELL_COMMANDS: CommandGroup = {
  commands: {
    completion: () => import('../commands/setup/completion.js'),
    version: () => import('../commands/setup/version.js'),
  },
};
