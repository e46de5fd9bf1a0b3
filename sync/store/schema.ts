import type { TableDefinition } from '../../merge/table.js';
import type { Tree } from './tree.js';

/** The tables of a ledger, as the layer above defines them. */
export interface Schema {
  /** The table whose file a path is. Only such paths ever reach a checkout. */
  tableAt(path: string): string | undefined;
  /** A definition may itself be stored in the ledger. */
  define(table: string, tree: Tree): TableDefinition;
  /** The paths in a checkout that may hold exports. */
  findExports(checkout: string): string[];
  ignorePatterns: readonly string[];
  /** Warnings about an export that was just read or written. */
  inspectExport(path: string, bytes: Buffer): string[];
  /** Writes the files that are derived from the tables. */
  afterExport(checkout: string, tree: Tree): void;
}
