import type { CommandGroup } from '../command.js';

export const MEMORY_COMMANDS: CommandGroup = {
  summaries: {
    memory: 'Share what coding agents learn',
    session: "Keep summaries of coding agents' sessions",
  },
  commands: {
    'memory add': () => import('../commands/agents/memory/add.js'),
    'memory list': () => import('../commands/agents/memory/list.js'),
    'memory show': () => import('../commands/agents/memory/show.js'),
    'memory search': () => import('../commands/agents/memory/search.js'),
    'memory promote': () => import('../commands/agents/memory/promote.js'),
    'memory demote': () => import('../commands/agents/memory/demote.js'),
    'memory supersede': () => import('../commands/agents/memory/supersede.js'),
    'memory delete': () => import('../commands/agents/memory/delete.js'),
    'memory pull': () => import('../commands/agents/memory/pull.js'),
    'memory push': () => import('../commands/agents/memory/push.js'),
    'memory schema': () => import('../commands/agents/memory/schema.js'),
    'memory context': () => import('../commands/agents/memory/context.js'),
    'memory setup': () => import('../commands/agents/memory/setup.js'),
    'session add': () => import('../commands/agents/session/add.js'),
    'session list': () => import('../commands/agents/session/list.js'),
    'session show': () => import('../commands/agents/session/show.js'),
    'session tag': () => import('../commands/agents/session/tag.js'),
  },
};
