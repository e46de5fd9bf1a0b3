import type { Tree } from '../../sync/records/tree.js';
import { emptyDeclaration, readDeclaration } from '../model/declaration.js';
import { userTables } from '../tables/names.js';
import { fieldsOf } from './columns.js';
import { builtInTables } from './sources.js';
import type { TableSchema } from './types.js';

export function describeSchema(tree: Tree): TableSchema[] {
  const builtIn = [...builtInTables(tree)].map(([name, { columns }]) => ({
    name,
    built_in: true,
    columns: columns.map((column) => ({ name: column })),
    unique: [],
    references: [],
  }));
  return [...builtIn, ...userTables(tree).map((name) => describeUserTable(tree, name))];
}

function describeUserTable(tree: Tree, name: string): TableSchema {
  const declaration = readDeclaration(tree, name) ?? emptyDeclaration();
  const records = [...tree.rows(name)].map(({ row }) => row.value);
  return {
    name,
    built_in: false,
    columns: fieldsOf(declaration, records).map((field) =>
      Object.assign({ name: field }, declaration.columns.get(field)),
    ),
    unique: declaration.unique,
    references: declaration.references.map(({ field, table, onDelete }) => ({
      field,
      table,
      on_delete: onDelete === 'unlink' ? 'set null' : (onDelete ?? null),
    })),
  };
}
