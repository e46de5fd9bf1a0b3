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
    conflicts: () => import('./conflicts/list.js'),
    'conflicts list': () => import('./conflicts/list.js'),
    'conflicts resolve': () => import('./conflicts/resolve.js'),
    recover: () => import('./recover.js'),
    purge: () => import('./purge.js'),
    'branch list': () => import('./branch/list.js'),
    'branch create': () => import('./branch/create.js'),
    'branch switch': () => import('./branch/switch.js'),
    'branch diff': () => import('./branch/diff.js'),
    'branch merge': () => import('./branch/merge.js'),
    'branch delete': () => import('./branch/delete.js'),
  },
};
