import type { CommandGroup } from '../../command.js';

export const WORK: CommandGroup = {
  heading: 'Do work',
  isDaily: true,
  summaries: {
    dep: 'Say which issues wait for which',
  },
  commands: {
    create: () => import('./create.js'),
    claim: async () => (await import('./claims.js')).claimCommand,
    comment: () => import('./comment.js'),
    update: () => import('./update.js'),
    edit: () => import('./edit.js'),
    close: async () => (await import('./closing.js')).closeCommand,
    reopen: async () => (await import('./closing.js')).reopenCommand,
    release: async () => (await import('./claims.js')).releaseCommand,
    defer: async () => (await import('./deferral.js')).deferCommand,
    undefer: async () => (await import('./deferral.js')).undeferCommand,
    'dep add': async () => (await import('./dep.js')).addCommand,
    'dep remove': async () => (await import('./dep.js')).removeCommand,
    'dep tree': async () => (await import('./dep.js')).treeCommand,
  },
};
