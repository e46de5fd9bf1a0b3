import type { CommandGroup } from '../command.js';

export const AGENTS_COMMANDS: CommandGroup = {
  commands: {
    mcp: () => import('../commands/mcp.js'),
    prime: () => import('../commands/prime.js'),
    remember: () => import('../commands/remember.js'),
    setup: () => import('../commands/setup.js'),
  },
};
