// Users' own tables: any JSON objects with an id, which are stored, merged and synced as issues are.
import type { JsonRecord } from '../../merge/types.js';
import { deleteLinked } from '../../sync/records/links/linked-writes.js';
import type { Tree } from '../../sync/records/tree.js';
import { readDeclaration } from '../model/declaration.js';
import type { TableInfo } from '../model/table-types.js';
import type { Project } from '../project/project.js';
import { notFound } from '../text/errors.js';
import { describeTable } from './define.js';
import { requireTable, userTables } from './names.js';

export function listTables(tree: Tree): TableInfo[] {
  return userTables(tree).map((name) => describeTable(tree, name, readDeclaration(tree, name)));
}

export function readRows(tree: Tree, name: string): JsonRecord[] {
  return [...tree.rows(requireTable(tree, name))].map(({ row }) => row.value);
}

/** Also deletes the rows that are declared to go with them. */
export function deleteRows(project: Project, name: string, ids: readonly string[]): Promise<JsonRecord[]> {
  return project.write((draft) => {
    const rows = [...new Set(ids)].map((id) => requireRow(draft.base, name, id));
    deleteLinked(draft, name, ids);
    return { subject: `Delete ${rows.length === 1 ? rows[0]?.id : `${rows.length} rows`} from ${name}`, value: rows };
  });
}

export function requireRow(tree: Tree, name: string, id: string): JsonRecord {
  const placed = tree.find(requireTable(tree, name), id);
  if (!placed) throw notFound(`The table ${name} has no row ${id}.`, `Run \`sl table get ${name}\` to see its rows.`);
  return placed.row.value;
}
