import type { CommandGroup } from '../command.js';

export const SETUP_COMMANDS: CommandGroup = {
  summaries: {
    hooks: 'Sync from git hooks',
    config: 'Read and change settings',
  },
  commands: {
    'hooks install': () => import('../commands/hooks/install.js'),
    'hooks uninstall': () => import('../commands/hooks/uninstall.js'),
    'hooks status': () => import('../commands/hooks/status.js'),
    'hooks run': () => import('../commands/hooks/run.js'),
    doctor: () => import('../commands/doctor.js'),
    uninstall: () => import('../commands/uninstall.js'),
    'config get': () => import('../commands/config/get.js'),
    'config set': () => import('../commands/config/set.js'),
    'config unset': () => import('../commands/config/unset.js'),
    'config list': () => import('../commands/config/list.js'),
  },
};
