import type { TableInfo } from '../../../../model/table-types.js';
import { named } from '../../../../text/name-in-hints.js';
import { defineCommand } from '../../../command.js';
import { renderTable } from '../../../terminal/table.js';

export default defineCommand({
  summary: 'List your tables',
  async run(cli) {
    const tables = await cli.call('tables.list', {});
    const rulesOf = (table: TableInfo): string =>
      (['columns', 'unique', 'sets', 'texts', 'references', 'cascades'] as const)
        .flatMap((kind) => (table[kind]?.length ? `${kind}: ${table[kind].join(', ')}` : []))
        .join('; ');
    const rows = tables.map((table) => [table.name, table.rows, rulesOf(table)]);
    return {
      json: tables,
      text: () =>
        rows.length === 0
          ? named('You have no tables. `sl table put NAME` makes one.')
          : renderTable(['NAME', 'ROWS', 'DEFINITION'], rows),
    };
  },
});
