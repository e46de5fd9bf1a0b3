import type { CommandGroup } from '../command.js';

export const FORMULAS_COMMANDS: CommandGroup = {
  summaries: {
    formula: 'Look at workflow formulas',
    mol: "Beads' name for formula",
    gate: 'Approve the gates of poured workflows',
  },
  commands: {
    'formula list': () => import('../commands/formula/list.js'),
    'formula show': () => import('../commands/formula/show.js'),
    'mol list': () => import('../commands/formula/list.js'),
    pour: () => import('../commands/pour.js'),
    'gate list': () => import('../commands/gate/list.js'),
    'gate approve': () => import('../commands/gate/approve.js'),
  },
};
