import type { TableDefinition } from '../../merge/table.js';
import type { Tree } from '../../sync/records/tree.js';
import { readDeclaration } from './declaration.js';
import { BY_BIRTH_AND_TITLE, standardTable } from './standard-table.js';

export function userTable(name: string, tree: Tree): TableDefinition {
  const declaration = readDeclaration(tree, name);
  if (!declaration) return { ...standardTable(name), identity: BY_BIRTH_AND_TITLE };
  const { sets, texts, references, unique } = declaration;
  const own = [...sets.map((field) => [field, 'set'] as const), ...texts.map((field) => [field, 'text'] as const)];
  return { ...standardTable(name, own), identity: BY_BIRTH_AND_TITLE, isStored: true, references, unique };
}
