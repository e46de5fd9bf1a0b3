import type { CommandGroup } from '../../command.js';

export const SETUP: CommandGroup = {
  heading: 'Set up',
  summaries: {
    hooks: 'Sync from git hooks',
    config: 'Read and change settings',
  },
  commands: {
    init: () => import('./init.js'),
    'hooks install': () => import('./hooks/install.js'),
    'hooks uninstall': () => import('./hooks/uninstall.js'),
    'hooks status': () => import('./hooks/status.js'),
    'hooks run': () => import('./hooks/run.js'),
    'config get': () => import('./config/get.js'),
    'config set': () => import('./config/set.js'),
    'config unset': () => import('./config/unset.js'),
    'config list': () => import('./config/list.js'),
    doctor: () => import('./doctor.js'),
    uninstall: () => import('./uninstall.js'),
    'merge-file': () => import('./merge-file.js'),
    completion: () => import('./completion.js'),
    version: () => import('./version.js'),
  },
};
