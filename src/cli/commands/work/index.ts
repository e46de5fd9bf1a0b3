import type { CommandGroup } from '../../command.js';

export const WORK: CommandGroup = {
  heading: 'Do work',
  isDaily: true,
  summaries: {
    dep: 'Say which issues wait for which',
  },
  commands: {
    create: () => import('./create.js'),
    claim: () => import('./claim.js'),
    comment: () => import('./comment.js'),
    update: () => import('./update.js'),
    edit: () => import('./edit.js'),
    close: () => import('./close.js'),
    reopen: () => import('./reopen.js'),
    release: () => import('./release.js'),
    defer: () => import('./defer.js'),
    undefer: () => import('./undefer.js'),
    'dep add': () => import('./dep/add.js'),
    'dep remove': () => import('./dep/remove.js'),
    'dep tree': () => import('./dep/tree.js'),
  },
};
