import type { CommandGroup } from '../../command.js';

export const HISTORY: CommandGroup = {
  heading: 'Look back',
  commands: {
    log: () => import('./log.js'),
    diff: () => import('./diff.js'),
    blame: () => import('./blame.js'),
    restore: () => import('./restore.js'),
    revert: () => import('./revert.js'),
    tag: () => import('./tag.js'),
  },
};
