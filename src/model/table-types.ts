import type { Json } from '../../merge/types.js';

/** A user's table: its columns, how its fields merge beyond the standard rules, and what its rows hang on. */
export interface TableRules {
  /** Lists in which both sides' additions and removals hold. */
  sets?: string[];
  /** Texts that merge by line. */
  texts?: string[];
  /** Fields that hold issue ids, or as `FIELD:TABLE` the ids of a user's table. They are checked on a write. */
  references?: string[];
  /** References whose rows are deleted with what they refer to. */
  cascades?: string[];
  /** Each is `NAME` or `NAME=DEFAULT`. */
  columns?: string[];
  /** Each is a field that no two rows may share, or several with commas that count together. */
  unique?: string[];
}

export interface TableInfo extends TableRules {
  name: string;
  file: string;
  rows: number;
}

export interface PutResult {
  created: number;
  updated: number;
  unchanged: number;
  /** The ids given to rows that had none, in their order. */
  generated_ids?: string[];
}

export type Column = {
  /** As SQL declared it. */
  type?: string;
  not_null?: boolean;
  default?: Json;
  /** A default that is worked out for each row, such as CURRENT_TIMESTAMP. */
  default_sql?: string;
};
