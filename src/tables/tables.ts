// Users' own tables: any JSON objects with an id, which are stored, merged and synced as issues are.
import { LedgerError } from '../../merge/error.js';
import { referencesIn } from '../../merge/references.js';
import type { JsonObject, JsonRecord } from '../../merge/types.js';
import { windowsNameFault } from '../../sync/disk/windows-names.js';
import { bookkeepingPath, DEFINITIONS } from '../../sync/records/bookkeeping.js';
import type { Draft } from '../../sync/records/draft.js';
import { putLinked } from '../../sync/records/linked-writes.js';
import type { Tree } from '../../sync/records/tree.js';
import { invalid, splitList } from '../text/input.js';
import { RESERVED_TABLES, userTableAt, userTablePath } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { atPlace, type InputRecord } from '../text/records-input.js';
import { storedRules } from '../model/user-table.js';
import type { PutResult, TableInfo, TableRules } from '../model/table-types.js';

export function userTables(tree: Tree): string[] {
  const defined = [...tree.rows(DEFINITIONS)]
    .map(({ row }) => row.id)
    .filter((name) => userTableAt(userTablePath(name)) === name);
  return [...new Set([...[...tree.entries.keys()].flatMap((path) => userTableAt(path) ?? []), ...defined])].toSorted();
}

export async function listTables(project: Project): Promise<TableInfo[]> {
  const tree = await project.read();
  return userTables(tree).map((name) => describeTable(tree, name));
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

/** Adds or replaces whole rows, in one commit or not at all. */
export function putRows(project: Project, name: string, records: readonly InputRecord[]): Promise<PutResult> {
  return project.write((draft) => {
    checkName(draft.base, name);
    for (const { place, value } of records) atPlace(place, () => putRow(draft, name, value));
    const changes = [...(draft.changes.get(name)?.values() ?? [])];
    const created = changes.filter(({ before }) => !before).length;
    const subject = `Put ${changes.length === 1 ? changes[0]?.after?.row.id : `${changes.length} rows`} into ${name}`;
    return {
      subject,
      value: { created, updated: changes.length - created, unchanged: records.length - changes.length },
    };
  });
}

export function putRow(draft: Draft, name: string, record: JsonObject): void {
  if (typeof record.id !== 'string' || record.id === '') throw invalid('id must be a text that is not empty.');
  const current = draft.find(name, record.id)?.row.value;
  for (const { field, table } of draft.base.define(name).references ?? []) {
    // A reference that dangled before this write does not stop an edit of the row's other fields.
    const earlier = current ? referencesIn(current, field) : [];
    const unknown = referencesIn(record, field).find((id) => !earlier.includes(id) && !draft.find(table, id));
    if (unknown !== undefined)
      throw new LedgerError(
        'NOT_FOUND',
        `${field} refers to ${unknown}, which is not an issue.`,
        "Give an issue's full id. Nothing was written.",
      );
  }
  putLinked(draft, name, userTablePath(name), record as JsonRecord);
}

export function deleteRows(project: Project, name: string, ids: readonly string[]): Promise<JsonRecord[]> {
  return project.write((draft) => {
    const rows = [...new Set(ids)].map((id) => requireRow(draft.base, name, id));
    for (const { id } of rows) draft.set(name, id, undefined);
    return { subject: `Delete ${rows.length === 1 ? rows[0]?.id : `${rows.length} rows`} from ${name}`, value: rows };
  });
}

/** Replaces a table's definition. It is a row of the ledger, so every clone merges the table alike. */
export function defineTable(project: Project, name: string, rules: TableRules): Promise<TableInfo> {
  return project.write((draft) => {
    checkName(draft.base, name);
    const [sets, texts, cascades] = [splitList(rules.sets), splitList(rules.texts), splitList(rules.cascades)];
    const references = splitList([...(rules.references ?? []), ...cascades]);
    const clash = sets.find((field) => texts.includes(field));
    if (clash !== undefined) throw invalid(`${clash} can't be both a set and a text.`);
    draft.put(DEFINITIONS, bookkeepingPath(DEFINITIONS), { id: name, sets, texts, references, cascades });
    return {
      subject: `Define the table ${name}`,
      value: { ...describeTable(draft.base, name), sets, texts, references, cascades },
    };
  });
}

function describeTable(tree: Tree, name: string): TableInfo {
  return {
    name,
    file: userTablePath(name),
    rows: tree.file(userTablePath(name)).rows.size,
    ...storedRules(name, tree),
  };
}

function checkName(tree: Tree, name: string): void {
  const existing = userTables(tree);
  if (existing.includes(name)) return;
  if (RESERVED_TABLES.includes(name.toLowerCase()))
    throw invalid(
      `${name} is the name of a built-in table.`,
      `Choose a name other than: ${RESERVED_TABLES.join(', ')}.`,
    );
  if (!/^(?!sqlite_)\w[\w-]{0,99}$/i.test(name))
    throw invalid(`A table's name must be 1 to 100 letters, digits, _ and -; got "${name}".`);
  const fault = windowsNameFault(name);
  if (fault !== undefined) throw invalid(`A table can't be named ${name}: ${fault}.`, 'Choose another name.');
  const twin = existing.find((other) => other.toLowerCase() === name.toLowerCase());
  if (twin !== undefined)
    throw invalid(`${name} differs from the table ${twin} only in letter case, which SQL and some disks ignore.`);
}

function requireTable(tree: Tree, name: string): string {
  if (userTables(tree).includes(name)) return name;
  throw new LedgerError('NOT_FOUND', `You have no table ${name}.`, 'Run `sl table list`.');
}

function requireRow(tree: Tree, name: string, id: string): JsonRecord {
  const placed = tree.find(requireTable(tree, name), id);
  if (!placed)
    throw new LedgerError(
      'NOT_FOUND',
      `The table ${name} has no row ${id}.`,
      `Run \`sl table get ${name}\` to see its rows.`,
    );
  return placed.row.value;
}
