import type { CommandGroup } from '../../command.js';

export const SHARE: CommandGroup = {
  heading: 'Share it',
  summaries: {
    conflicts: 'Review the values that lost in a merge',
    branch: 'Draft changes on a data branch, review them, and merge them',
  },
  commands: {
    sync: () => import('./sync.js'),
    'sync status': () => import('./sync-status.js'),
    conflicts: async () => (await import('./conflicts.js')).listCommand,
    'conflicts list': async () => (await import('./conflicts.js')).listCommand,
    'conflicts resolve': async () => (await import('./conflicts.js')).resolveCommand,
    recover: () => import('./recover.js'),
    purge: () => import('./purge.js'),
    'branch list': async () => (await import('./branch.js')).listCommand,
    'branch create': async () => (await import('./branch.js')).createCommand,
    'branch switch': async () => (await import('./branch.js')).switchCommand,
    'branch diff': async () => (await import('./branch.js')).diffCommand,
    'branch merge': async () => (await import('./branch.js')).mergeCommand,
    'branch delete': async () => (await import('./branch.js')).deleteCommand,
  },
};
