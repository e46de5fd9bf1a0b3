import type { CommandGroup } from '../../command.js';

export const FIND: CommandGroup = {
  heading: 'Find work',
  isDaily: true,
  commands: {
    status: () => import('./status.js'),
    ready: async () => (await import('./lists.js')).readyCommand,
    list: async () => (await import('./lists.js')).listCommand,
    show: () => import('./show.js'),
    search: async () => (await import('./lists.js')).searchCommand,
    blocked: async () => (await import('./lists.js')).blockedCommand,
  },
};
