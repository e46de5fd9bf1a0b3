import { stringsOf } from '../../merge/codec/json.js';
import { STANDARD_FIELDS } from './standard-table.js';
import type { FieldRule, TableDefinition } from '../../merge/table.js';
import { DEFINITIONS } from '../../sync/records/bookkeeping.js';
import type { Tree } from '../../sync/records/tree.js';
import { ISSUES } from './layout.js';
import type { TableRules } from './table-types.js';

export function storedRules(name: string, tree: Tree): Required<TableRules> | undefined {
  const stored = tree.find(DEFINITIONS, name)?.row.value;
  return (
    stored && {
      sets: stringsOf(stored.sets),
      texts: stringsOf(stored.texts),
      references: stringsOf(stored.references),
      cascades: stringsOf(stored.cascades),
    }
  );
}

export function userTable(name: string, tree: Tree): TableDefinition {
  const rules = storedRules(name, tree);
  if (!rules) return { name, fields: STANDARD_FIELDS };
  const own = [
    ...rules.sets.map((field) => [field, 'set'] as const),
    ...rules.texts.map((field) => [field, 'text'] as const),
  ];
  return {
    name,
    isStored: true,
    fields: new Map<string, FieldRule>([...STANDARD_FIELDS, ...own]),
    references: [...new Set([...rules.references, ...rules.cascades])].map((field) => ({
      field,
      table: ISSUES,
      onDelete: rules.cascades.includes(field) ? 'cascade' : undefined,
    })),
  };
}
