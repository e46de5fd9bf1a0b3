import type { CommandGroup } from '../command.js';

export const TABLES_COMMANDS: CommandGroup = {
  summaries: {
    table: 'Keep tables of your own in the ledger',
  },
  commands: {
    sql: () => import('../commands/sql.js'),
    'table list': () => import('../commands/table/list.js'),
    'table put': () => import('../commands/table/put.js'),
    'table get': () => import('../commands/table/get.js'),
    'table delete': () => import('../commands/table/delete.js'),
    'table define': () => import('../commands/table/define.js'),
  },
};
