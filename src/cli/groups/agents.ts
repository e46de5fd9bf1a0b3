import type { CommandGroup } from '../command.js';

export const AGENTS_COMMANDS: CommandGroup = {
  commands: {
    mcp: () => import('../commands/agents/mcp.js'),
    prime: () => import('../commands/agents/prime.js'),
    remember: () => import('../commands/agents/remember.js'),
    setup: () => import('../commands/agents/setup.js'),
  },
};
