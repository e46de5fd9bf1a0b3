import { textOf, withFields } from '../../merge/codec/json.js';
import type { Reference } from '../../merge/table.js';
import type { Draft } from '../../sync/records/draft.js';
import type { Tree } from '../../sync/records/tree.js';
import {
  type Declaration,
  emptyDeclaration,
  hasShape,
  readDeclaration,
  storeDeclaration,
} from '../model/declaration.js';
import { ISSUES, userTablePath } from '../model/layout.js';
import type { Column, TableInfo, TableRules } from '../model/table-types.js';
import type { Project } from '../project/project.js';
import { invalid } from '../text/errors.js';
import { splitList } from '../text/input.js';
import { jsonOrText } from '../text/records-input.js';
import { checkName, userTables } from './names.js';
import { refuseRepeats } from './row-rules.js';

/** Replaces a table's definition. Adding a merge rule to a table from CREATE TABLE must not undo that statement. */
export function defineTable(project: Project, name: string, rules: TableRules): Promise<TableInfo> {
  return project.write((draft) => {
    const earlier = readDeclaration(draft.base, name) ?? emptyDeclaration();
    const keepsReferences = hasShape(earlier) && !rules.references && !rules.cascades;
    const declaration = {
      sets: splitList(rules.sets),
      texts: splitList(rules.texts),
      references: keepsReferences ? earlier.references : parseReferences(rules),
      columns: rules.columns ? parseColumns(rules.columns, earlier.columns) : earlier.columns,
      unique: rules.unique?.map((rule) => splitList([rule])).filter((fields) => fields.length > 0) ?? earlier.unique,
    };
    declare(draft, draft.base, name, declaration);
    return { subject: `Define the table ${name}`, value: describeTable(draft.base, name, declaration) };
  });
}

/** Checks a definition and stores it. `tree` is the ledger with what the draft has declared so far. */
export function declare(draft: Draft, tree: Tree, name: string, declaration: Declaration): void {
  checkName(tree, name);
  const { sets, texts, references, unique } = declaration;
  const clash = sets.find((field) => texts.includes(field));
  if (clash !== undefined) throw invalid(`${clash} can't be both a set and a text.`);
  const targets = [ISSUES, name, ...userTables(tree)];
  const stray = references.find(({ table }) => !targets.includes(table));
  if (stray)
    throw invalid(
      `${stray.field} refers to ${stray.table}, which is neither issues nor a table of yours.`,
      'Make that table first. `sl table list` shows those that you have.',
    );
  const earlier = new Set(readDeclaration(tree, name)?.unique.map((fields) => fields.join()));
  for (const fields of unique) if (!earlier.has(fields.join())) refuseRepeats(draft, name, fields);
  storeDeclaration(draft, name, declaration);
}

export function describeTable(tree: Tree, name: string, declaration: Declaration | undefined): TableInfo {
  const info = { name, file: userTablePath(name), rows: tree.file(userTablePath(name)).rows.size };
  if (!declaration) return info;
  const { sets, texts, references, columns, unique } = declaration;
  const spell = ({ field, table }: Reference): string => (table === ISSUES ? field : `${field}:${table}`);
  return {
    ...info,
    sets,
    texts,
    references: references.map(spell),
    cascades: references.filter(({ onDelete }) => onDelete === 'cascade').map(spell),
    ...(hasShape(declaration) && {
      columns: [...columns].map(([field, column]) => spellColumn(field, column)),
      unique: unique.map((fields) => fields.join()),
    }),
  };
}

function spellColumn(name: string, column: Column): string {
  const value = column.default_sql ?? column.default;
  return value === undefined ? name : `${name}=${textOf(value)}`;
}

function parseReferences(rules: TableRules): Reference[] {
  const cascades = splitList(rules.cascades);
  const byField = new Map<string, Reference>();
  for (const text of [...splitList(rules.references), ...cascades]) {
    const [field = '', table = ISSUES, ...rest] = text.split(':').map((part) => part.trim());
    if (field === '' || table === '' || rest.length > 0)
      throw invalid(`A reference is FIELD or FIELD:TABLE; got "${text}".`);
    if ((byField.get(field)?.table ?? table) !== table) throw invalid(`${field} can't refer to two tables.`);
    byField.set(field, { field, table, onDelete: cascades.includes(text) ? 'cascade' : undefined });
  }
  return [...byField.values()];
}

/** A column that is named again keeps its type and NOT NULL, which only CREATE TABLE can say. */
function parseColumns(texts: readonly string[], earlier: Declaration['columns']): Declaration['columns'] {
  const columns = new Map<string, Column>();
  for (const text of texts.flatMap((item) => (item.includes('=') ? item : splitList([item])))) {
    const [start = '', ...rest] = text.split('=');
    const name = start.trim();
    if (name === '' || name.includes(','))
      throw invalid(`A column is NAME or NAME=DEFAULT; got "${text}".`, 'Give --column once for each column.');
    if (name === 'id' && rest.length > 0) throw invalid('id takes no default: a row that has none gets a random one.');
    if ([...columns.keys()].some((other) => other.toLowerCase() === name.toLowerCase()))
      throw invalid(`The column ${name} is given twice.`);
    const { type, not_null, ...defaults } = earlier.get(name) ?? {};
    const isAsBefore = spellColumn(name, defaults) === text;
    const given = rest.length > 0 ? parseDefault(rest.join('=')) : {};
    columns.set(name, withFields(isAsBefore ? defaults : given, { type, not_null }));
  }
  return columns;
}

function parseDefault(text: string): Column {
  if (/^current_(?:timestamp|date|time)$/i.test(text)) return { default_sql: text.toUpperCase() };
  const value = jsonOrText(text);
  return value === null ? {} : { default: value };
}
