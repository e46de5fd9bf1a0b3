import type { CommandGroup } from '../../command.js';

export const FIND: CommandGroup = {
  heading: 'Find work',
  isDaily: true,
  commands: {
    status: () => import('./status.js'),
    ready: () => import('./ready.js'),
    list: () => import('./list.js'),
    show: () => import('./show.js'),
    search: () => import('./search.js'),
    blocked: () => import('./blocked.js'),
  },
};
