import type { CommandGroup } from '../../command.js';

export const HISTORY: CommandGroup = {
  heading: 'Look back',
  commands: {
    log: () => import('./log.js'),
    diff: () => import('./diff.js'),
    blame: () => import('./blame.js'),
    digest: () => import('./digest.js'),
    undo: async () => (await import('./undo.js')).undoCommand,
    restore: async () => (await import('./undo.js')).restoreCommand,
    revert: async () => (await import('./undo.js')).revertCommand,
    tag: () => import('./tag.js'),
  },
};
