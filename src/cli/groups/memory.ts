import type { CommandGroup } from '../command.js';

export const MEMORY_COMMANDS: CommandGroup = {
  summaries: {
    memory: 'Share what coding agents learn',
    session: "Keep summaries of coding agents' sessions",
  },
  commands: {
    'memory add': () => import('../commands/memory/add.js'),
    'memory list': () => import('../commands/memory/list.js'),
    'memory show': () => import('../commands/memory/show.js'),
    'memory search': () => import('../commands/memory/search.js'),
    'memory promote': () => import('../commands/memory/promote.js'),
    'memory demote': () => import('../commands/memory/demote.js'),
    'memory supersede': () => import('../commands/memory/supersede.js'),
    'memory delete': () => import('../commands/memory/delete.js'),
    'memory pull': () => import('../commands/memory/pull.js'),
    'memory push': () => import('../commands/memory/push.js'),
    'memory schema': () => import('../commands/memory/schema.js'),
    'memory context': () => import('../commands/memory/context.js'),
    'memory setup': () => import('../commands/memory/setup.js'),
    'session add': () => import('../commands/session/add.js'),
    'session list': () => import('../commands/session/list.js'),
    'session show': () => import('../commands/session/show.js'),
    'session tag': () => import('../commands/session/tag.js'),
  },
};
