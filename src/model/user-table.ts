import { stringsOf } from '../../merge/codec/json.js';
import { BY_BIRTH_AND_TITLE, standardTable } from './standard-table.js';
import type { TableDefinition } from '../../merge/table.js';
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
  if (!rules) return { ...standardTable(name), identity: BY_BIRTH_AND_TITLE };
  const own = [
    ...rules.sets.map((field) => [field, 'set'] as const),
    ...rules.texts.map((field) => [field, 'text'] as const),
  ];
  return {
    ...standardTable(name, own),
    identity: BY_BIRTH_AND_TITLE,
    isStored: true,
    references: [...new Set([...rules.references, ...rules.cascades])].map((field) => ({
      field,
      table: ISSUES,
      onDelete: rules.cascades.includes(field) ? 'cascade' : undefined,
    })),
  };
}
