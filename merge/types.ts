/** A number with more digits than a JavaScript number holds. `value` has them all. */
export interface ExactNumber {
  readonly isLosslessNumber: boolean;
  readonly value: string;
}

export type Json = null | boolean | number | string | ExactNumber | Json[] | JsonObject;

export interface JsonObject {
  [key: string]: Json | undefined;
}

export interface JsonRecord extends JsonObject {
  id: string;
}

export type Side = 'ours' | 'theirs';

export const STRATEGIES = ['newest', 'ours', 'theirs', 'manual'] as const;
export type Strategy = (typeof STRATEGIES)[number];

export type ConflictKind =
  'value' | 'text' | 'delete-edit' | 'cycle' | 'duplicate' | 'snapshot' | 'broken-line' | 'unique';

/** Two values where only one can stand. */
export type Conflict = {
  table: string;
  record_id: string | null;
  /** A dotted path, or `null` for a whole record. */
  field: string | null;
  /** The same path in parts, since a part may hold a dot. */
  path: string[];
  kind: ConflictKind;
  base: Json;
  ours: Json;
  theirs: Json;
  /** `null` while it waits for a decision. */
  kept: Side | null;
  /** Who wrote each side's value, where that is known. */
  ours_by?: string | null;
  theirs_by?: string | null;
  /** The file that held the record. */
  file: string;
  /** The values were too large or too deep for one row, and some are left out. */
  abridged?: true;
  /** The file on the sync branch that holds such values whole. */
  whole_in?: string;
  /** The fields of the unique rule that two rows break. Each side is one of the rows, and both stand. */
  unique?: string[];
  /** For a waiting conflict, the side that `newest` would keep. */
  newer?: Side;
  /** Each side's values of the fields that move together with this one. */
  companions?: Record<Side, JsonObject>;
};

export type Rename = { table: string; from: string; to: string };
