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
    'memory add': async () => (await import('./memory-writes.js')).addCommand,
    'memory list': async () => (await import('./memory-reads.js')).listCommand,
    'memory show': async () => (await import('./memory-reads.js')).showCommand,
    'memory search': async () => (await import('./memory-reads.js')).searchCommand,
    'memory promote': async () => (await import('./memory-writes.js')).promoteCommand,
    'memory demote': async () => (await import('./memory-writes.js')).demoteCommand,
    'memory supersede': async () => (await import('./memory-writes.js')).supersedeCommand,
    'memory delete': async () => (await import('./memory-writes.js')).deleteCommand,
    'memory pull': async () => (await import('./memory-mirror.js')).pullCommand,
    'memory push': async () => (await import('./memory-mirror.js')).pushCommand,
    'memory schema': async () => (await import('./memory-mirror.js')).schemaCommand,
    'memory context': async () => (await import('./memory-reads.js')).contextCommand,
    'memory setup': async () => (await import('./memory-writes.js')).setupCommand,
    'session add': async () => (await import('./session.js')).addCommand,
    'session list': async () => (await import('./session.js')).listCommand,
    'session show': async () => (await import('./session.js')).showCommand,
    'session tag': async () => (await import('./session.js')).tagCommand,
    mcp: () => import('./mcp.js'),
  },
};
