import type { CommandGroup } from '../../command.js';

export const PLAN: CommandGroup = {
  heading: 'Plan and report',
  summaries: {
    table: 'Keep tables of your own in the ledger',
    formula: 'Look at workflow formulas',
    mol: "Beads' name for formula",
    gate: 'Approve the gates of poured workflows',
  },
  commands: {
    web: () => import('./web.js'),
    stats: () => import('./stats.js'),
    export: () => import('./export.js'),
    import: () => import('./import.js'),
    sql: () => import('./sql.js'),
    'table list': async () => (await import('./table.js')).listCommand,
    'table put': async () => (await import('./table.js')).putCommand,
    'table get': async () => (await import('./table.js')).getCommand,
    'table delete': async () => (await import('./table.js')).deleteCommand,
    'table define': async () => (await import('./table.js')).defineTableCommand,
    'formula list': async () => (await import('./formula.js')).listCommand,
    'formula show': async () => (await import('./formula.js')).showCommand,
    'mol list': async () => (await import('./formula.js')).listCommand,
    pour: () => import('./pour.js'),
    'gate list': async () => (await import('./gate.js')).listCommand,
    'gate approve': async () => (await import('./gate.js')).approveCommand,
  },
};
