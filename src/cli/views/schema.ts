import { textOf } from '../../../merge/codec/json.js';
import type { TableSchema } from '../../sql/types.js';
import { escapeLine, indent, lines, style } from '../terminal/text.js';
import { wrap } from '../terminal/wrap.js';

const WIDTH = 78;

export function renderSchema(tables: readonly TableSchema[]): string {
  return tables.map(renderTableSchema).join('\n\n');
}

function renderTableSchema(table: TableSchema): string {
  const { name, built_in, columns, unique, references } = table;
  if (built_in) {
    const names = columns.map((column) => column.name).join(', ');
    return lines(`${style.bold(name)} ${style.dim('(built in)')}`, indent(wrap(names, WIDTH)));
  }
  const rules = [
    ...columns.map(describeColumn),
    ...unique.map((fields) => `UNIQUE (${fields.join(', ')})`),
    ...references.map(
      ({ field, table: target, on_delete }) =>
        `${field} REFERENCES ${target}${on_delete === null ? '' : ` ON DELETE ${on_delete.toUpperCase()}`}`,
    ),
  ];
  return lines(style.bold(escapeLine(name)), indent(lines(rules.map(escapeLine))));
}

function describeColumn(column: TableSchema['columns'][number]): string {
  const literal = typeof column.default === 'string' ? `'${column.default}'` : textOf(column.default);
  const value = column.default_sql ?? literal;
  return [column.name, column.type, column.not_null && 'NOT NULL', value && `DEFAULT ${value}`]
    .filter(Boolean)
    .join(' ');
}
