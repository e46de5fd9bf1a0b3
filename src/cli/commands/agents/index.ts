import type { CommandGroup } from '../../command.js';

export const AGENTS: CommandGroup = {
  heading: 'Work with agents',
  summaries: {
    memory: 'Share what coding agents learn',
    session: "Keep summaries of coding agents' sessions",
  },
  commands: {
    prime: () => import('./prime.js'),
    remember: () => import('./remember.js'),
    setup: () => import('./setup.js'),
    'memory add': () => import('./memory/add.js'),
    'memory list': () => import('./memory/list.js'),
    'memory show': () => import('./memory/show.js'),
    'memory search': () => import('./memory/search.js'),
    'memory promote': () => import('./memory/promote.js'),
    'memory demote': () => import('./memory/demote.js'),
    'memory supersede': () => import('./memory/supersede.js'),
    'memory delete': () => import('./memory/delete.js'),
    'memory pull': () => import('./memory/pull.js'),
    'memory push': () => import('./memory/push.js'),
    'memory schema': () => import('./memory/schema.js'),
    'memory context': () => import('./memory/context.js'),
    'memory setup': () => import('./memory/setup.js'),
    'session add': () => import('./session/add.js'),
    'session list': () => import('./session/list.js'),
    'session show': () => import('./session/show.js'),
    'session tag': () => import('./session/tag.js'),
    mcp: () => import('./mcp.js'),
  },
};
