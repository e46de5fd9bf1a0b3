import type { Row } from '../../merge/codec/row.js';
import type { Json } from '../../merge/types.js';
import type { Tables, Tree } from './tree.js';

/** The tables of a ledger and their files in a checkout, as the layer above defines them. */
export interface Schema extends Tables {
  /** Learns from a ledger's paths where it keeps its tables. Returns whether they told. */
  follow(paths: Iterable<string>): boolean;
  /** Where our files must go to merge with theirs, if the two sides began in different folders. */
  movesToJoin(ours: Iterable<string>, theirs: Iterable<string>): Map<string, string>;

  /** Where a file of the ledger is in this checkout, and the reverse. */
  exportPath(path: string): string;
  ledgerPath(exportPath: string): string | undefined;
  /** The paths in a checkout that may hold exports. */
  findExports(checkout: string): string[];
  ignorePatterns(): string[];
  /** Warnings about an export that was just read or written. */
  inspectExport(exportPath: string, bytes: Buffer): string[];
  /** Whether another program would lose this line just by rewriting its file. */
  isDroppedByOthers(table: string, row: Row): boolean;
  /** For a hint: a record as one word of a command. */
  nameInCommand(table: string, id: string): string;
  /** For a hint: the command that deletes a record. */
  deleteCommand(table: string): string;
  /** For a hint: the command that takes whole lines from a file. */
  addCommand(table: string): string;
  /** For a hint: the command that changes one field, if there is a short one. */
  setCommand(
    table: string,
    id: string,
    field: string,
    change: Record<'from' | 'to', Json | undefined>,
  ): string | undefined;
  /** Writes the files that are derived from the tables. */
  afterExport(checkout: string, tree: Tree): void;
}
