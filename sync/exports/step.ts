import type { TableFile } from '../../merge/codec/table-file.js';
import type { Change, Placed, TableDefinition } from '../../merge/table.js';
import type { Conflict, JsonObject } from '../../merge/types.js';
import type { Author } from '../git/commits.js';
import type { Source } from '../store/sources.js';
import type { Store } from '../store/store.js';
import type { PlannedCommit } from '../store/commit-writer.js';
import type { Tree } from '../records/tree.js';
import type { LedgerPast, PastChange } from './ledger-past.js';

/** What one writer did to one record. With no `before`, nothing shows what the writer started from. */
export interface Edit extends Change {
  table: string;
  id: string;
  /** It undoes an edit that was made by hand in this checkout, so it counts though the ledger has seen the like. */
  isUndo?: boolean;
  /** Other lines of the file went back too, so an early `updated_at` is no mere wrong clock. */
  isInOldCopy?: boolean;
  /** Its commit adds the line, or merges in a version from before the ledger's first. */
  isBaseUnsure?: boolean;
  /** The record's earlier edits in the code's history. Reading them is slow, and seldom needed. */
  earlierEdits?: () => Change[];
  /** If its commit is a copy of another: the record as the original found it, as far as that is known. */
  originalBase?: () => JsonObject | undefined;
}

export type FullEdit = Edit & { before: Placed; after: Placed };

/** The edits that become one commit of the ledger. */
export interface Step {
  source: Source;
  edits: Edit[];
  /** The files as the writer left them, by path. */
  files: Map<string, TableFile>;
  /** Default: the actor. */
  author?: Author | undefined;
  /** Conflicts that lie in the files themselves. */
  findings?: Conflict[];
  /** Lines that a commit removed. They delete nothing. */
  removed?: Placed[];
}

/** The ledger that the steps go into. */
export interface StepTarget {
  store: Store;
  past: LedgerPast;
  currentTree: () => Tree;
  commit: (planned: PlannedCommit, source: Source) => void;
}

/** What the ledger knows of the record that an edit is about. */
export interface Standing {
  tree: Tree;
  table: TableDefinition;
  current: Placed | undefined;
  /** Oldest first. The first call for a file reads its history. */
  changes: () => PastChange[];
  leadsTo: (earlier: PastChange, later: PastChange) => boolean;
}

/** What is left of an edit under the rules. */
export interface Judgement {
  /** To be merged three ways. */
  change?: Change;
  findings?: Conflict[];
  /** Nothing shows whether the edit or the ledger's value is the later one. */
  prefersLedger?: boolean;
  /** The row differs from the ledger's, and is an older version. */
  isLeftOut?: boolean;
}
