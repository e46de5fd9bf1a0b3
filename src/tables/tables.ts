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

export async function listTables(project: Project): Promise<TableInfo[]> {
  const tree = await project.read();
  return userTables(tree).map((name) => describeTable(tree, name, readDeclaration(tree, name)));
}

export async function readRows(
  project: Project,
  name: string,
  { asOf }: { asOf?: string } = {},
): Promise<JsonRecord[]> {
  const tree = await project.read(asOf);
  return [...tree.rows(requireTable(tree, name))].map(({ row }) => row.value);
}

export async function getRow(
  project: Project,
  name: string,
  id: string,
  { asOf }: { asOf?: string } = {},
): Promise<JsonRecord> {
  return requireRow(await project.read(asOf), name, id);
}

/** Also deletes the rows that are declared to go with them. */
export function deleteRows(project: Project, name: string, ids: readonly string[]): Promise<JsonRecord[]> {
  return project.write((draft) => {
    const rows = [...new Set(ids)].map((id) => requireRow(draft.base, name, id));
    deleteLinked(draft, name, ids);
    return { subject: `Delete ${rows.length === 1 ? rows[0]?.id : `${rows.length} rows`} from ${name}`, value: rows };
  });
}

function requireRow(tree: Tree, name: string, id: string): JsonRecord {
  const placed = tree.find(requireTable(tree, name), id);
  if (!placed) throw notFound(`The table ${name} has no row ${id}.`, `Run \`sl table get ${name}\` to see its rows.`);
  return placed.row.value;
}
