import type { CommandGroup } from '../command.js';

export const TABLES_COMMANDS: CommandGroup = {
  summaries: {
    table: 'Keep tables of your own in the ledger',
  },
  commands: {
    sql: () => import('../commands/plan/sql.js'),
    'table list': () => import('../commands/plan/table/list.js'),
    'table put': () => import('../commands/plan/table/put.js'),
    'table get': () => import('../commands/plan/table/get.js'),
    'table delete': () => import('../commands/plan/table/delete.js'),
    'table define': () => import('../commands/plan/table/define.js'),
  },
};
