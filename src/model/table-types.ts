/** How a user's table merges, beyond the standard rules, and how it hangs on issues. */
export interface TableRules {
  /** Lists in which both sides' additions and removals hold. */
  sets?: string[];
  /** Texts that merge by line. */
  texts?: string[];
  /** Fields that hold issue ids. They are checked on a write, and follow a renamed id. */
  references?: string[];
  /** References whose rows are deleted with their issue. */
  cascades?: string[];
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
}
