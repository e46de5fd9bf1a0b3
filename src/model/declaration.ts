// What is declared about a user's table lies in two rows of the definitions. The row `runs` has the rules that every
// version knows. The row `columns/runs` has the rest: older versions replace the first row whole, and leave this one be.
import { isObject, stringsOf, textOf, withFields } from '../../merge/codec/json.js';
import type { Reference, TableDefinition } from '../../merge/table.js';
import type { Json, JsonObject } from '../../merge/types.js';
import { bookkeepingPath, DEFINITIONS } from '../../sync/records/bookkeeping.js';
import type { Draft } from '../../sync/records/draft.js';
import type { Tree } from '../../sync/records/tree.js';
import { ISSUES } from './layout.js';
import { BY_BIRTH_AND_TITLE, standardTable } from './standard-table.js';
import type { Column } from './table-types.js';

export interface Declaration {
  sets: string[];
  texts: string[];
  references: Reference[];
  columns: Map<string, Column>;
  unique: string[][];
}

export function userTable(name: string, tree: Tree): TableDefinition {
  const declaration = readDeclaration(tree, name);
  if (!declaration) return { ...standardTable(name), identity: BY_BIRTH_AND_TITLE };
  const { sets, texts, references, unique } = declaration;
  const own = [...sets.map((field) => [field, 'set'] as const), ...texts.map((field) => [field, 'text'] as const)];
  return { ...standardTable(name, own), identity: BY_BIRTH_AND_TITLE, isStored: true, references, unique };
}

export function emptyDeclaration(): Declaration {
  return { sets: [], texts: [], references: [], columns: new Map(), unique: [] };
}

export function readDeclaration(tree: Tree, table: string): Declaration | undefined {
  const [rules, shape] = [table, shapeId(table)].map((id) => tree.find(DEFINITIONS, id)?.row.value);
  if (!rules && !shape) return undefined;
  const cascades = stringsOf(rules?.cascades);
  const toIssues = [...new Set([...stringsOf(rules?.references), ...cascades])].map((field): Reference => ({
    field,
    table: ISSUES,
    onDelete: cascades.includes(field) ? 'cascade' : undefined,
  }));
  const others = objectsIn(shape?.references).map(([field, stored]) => asReference(field, stored));
  return {
    sets: stringsOf(rules?.sets),
    texts: stringsOf(rules?.texts),
    references: [...toIssues.filter(({ field }) => !others.some((other) => other.field === field)), ...others],
    columns: new Map(objectsIn(shape?.columns).map(([name, stored]) => [name, asColumn(stored)])),
    unique: objectsIn(shape?.unique)
      .map(([, { fields }]) => stringsOf(fields))
      .filter((fields) => fields.length > 0),
  };
}

/** Columns and rules are keys of objects, so two clones that each add one both keep theirs, in any version. */
export function storeDeclaration(draft: Draft, table: string, declaration: Declaration): void {
  const { sets, texts, references, columns, unique } = declaration;
  const path = bookkeepingPath(DEFINITIONS);
  const toIssues = references.filter((reference) => reference.table === ISSUES);
  draft.put(DEFINITIONS, path, {
    id: table,
    sets,
    texts,
    references: toIssues.map(({ field }) => field),
    cascades: toIssues.filter(({ onDelete }) => onDelete === 'cascade').map(({ field }) => field),
  });
  const others = references.filter((reference) => reference.table !== ISSUES || reference.onDelete === 'unlink');
  if (columns.size + unique.length + others.length === 0 && !draft.find(DEFINITIONS, shapeId(table))) return;
  draft.put(DEFINITIONS, path, {
    id: shapeId(table),
    columns: Object.fromEntries(columns),
    unique: Object.fromEntries(unique.map((fields) => [fields.join(), { fields }])),
    references: Object.fromEntries(
      others.map(({ field, table: target, onDelete }) => [
        field,
        withFields({ table: target }, { on_delete: onDelete }),
      ]),
    ),
  });
}

/** Whether it says more than how fields merge and which name issues. */
export function hasShape({ columns, unique, references }: Declaration): boolean {
  return columns.size > 0 || unique.length > 0 || references.some(({ table }) => table !== ISSUES);
}

function shapeId(table: string): string {
  return `columns/${table}`;
}

// The rows may come from anyone, so each part is checked as it is read.
function objectsIn(value: Json | undefined): [string, JsonObject][] {
  return Object.entries(isObject(value) ? value : {}).filter((entry): entry is [string, JsonObject] =>
    isObject(entry[1]),
  );
}

function asReference(field: string, { table, on_delete }: JsonObject): Reference {
  const onDelete = on_delete === 'cascade' || on_delete === 'unlink' ? on_delete : undefined;
  return { field, table: textOf(table), onDelete };
}

function asColumn(stored: JsonObject): Column {
  const column = {
    type: stringsOf(stored.type)[0],
    not_null: stored.not_null === true || undefined,
    default: stored.default ?? undefined,
    default_sql: stringsOf(stored.default_sql)[0],
  };
  return withFields<Column>({}, column);
}
