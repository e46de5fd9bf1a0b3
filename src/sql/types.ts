import type { JsonObject } from '../../merge/types.js';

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
}
