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
    'table list': () => import('./table/list.js'),
    'table put': () => import('./table/put.js'),
    'table get': () => import('./table/get.js'),
    'table delete': () => import('./table/delete.js'),
    'table define': () => import('./table/define.js'),
    'formula list': () => import('./formula/list.js'),
    'formula show': () => import('./formula/show.js'),
    'mol list': () => import('./formula/list.js'),
    pour: () => import('./pour.js'),
    'gate list': () => import('./gate/list.js'),
    'gate approve': () => import('./gate/approve.js'),
  },
};
