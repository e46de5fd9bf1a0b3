import type { JsonObject } from '../../merge/types.js';
import type { Column } from '../model/table-types.js';

export type SqlParameter = string | number | bigint | boolean | null;

export interface SqlOptions {
  /** A list for `?`, or an object for `:name`. */
  params?: SqlParameter[] | Record<string, SqlParameter>;
  asOf?: string;
}

export interface SqlResult {
  columns: string[];
  rows: JsonObject[];
  /** How many rows a write changed; `null` for a query. */
  changes: number | null;
  /** What a CREATE did, in words. */
  summary?: string;
}

export interface TableSchema {
  name: string;
  built_in: boolean;
  columns: (Column & { name: string })[];
  unique: string[][];
  references: { field: string; table: string; on_delete: 'cascade' | 'set null' | null }[];
}
