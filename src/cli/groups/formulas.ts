import type { CommandGroup } from '../command.js';

export const FORMULAS_COMMANDS: CommandGroup = {
  summaries: {
    formula: 'Look at workflow formulas',
    mol: "Beads' name for formula",
    gate: 'Approve the gates of poured workflows',
  },
  commands: {
    'formula list': () => import('../commands/plan/formula/list.js'),
    'formula show': () => import('../commands/plan/formula/show.js'),
    'mol list': () => import('../commands/plan/formula/list.js'),
    pour: () => import('../commands/plan/pour.js'),
    'gate list': () => import('../commands/plan/gate/list.js'),
    'gate approve': () => import('../commands/plan/gate/approve.js'),
  },
};
