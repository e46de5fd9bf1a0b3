import type { CommandGroup } from '../command.js';

export const SETUP_COMMANDS: CommandGroup = {
  summaries: {
    hooks: 'Sync from git hooks',
    config: 'Read and change settings',
  },
  commands: {
    'hooks install': () => import('../commands/setup/hooks/install.js'),
    'hooks uninstall': () => import('../commands/setup/hooks/uninstall.js'),
    'hooks status': () => import('../commands/setup/hooks/status.js'),
    'hooks run': () => import('../commands/setup/hooks/run.js'),
    doctor: () => import('../commands/setup/doctor.js'),
    uninstall: () => import('../commands/setup/uninstall.js'),
    'config get': () => import('../commands/setup/config/get.js'),
    'config set': () => import('../commands/setup/config/set.js'),
    'config unset': () => import('../commands/setup/config/unset.js'),
    'config list': () => import('../commands/setup/config/list.js'),
  },
};
