import type { Row } from '../../merge/codec/row.js';
import { areDistinct } from '../../merge/id-clash.js';
import type { Change, TableDefinition } from '../../merge/table.js';
import { isAncestor } from '../git/commits.js';
import { commitsBetween, RecordHistory } from '../store/record-history.js';
import { type Source, sourceOf } from '../store/sources.js';
import type { Store } from '../store/store.js';
import type { Changes } from '../records/tree-diff.js';

export interface PastChange extends Change {
  source: Source;
  /** None for a change of the take-in that is under way. */
  commit?: string;
  /** The history begins with it, as after a squash. */
  isInFirstCommit?: boolean;
}

/** What the ledger has done to each record, the take-in's own commits included. Git runs only when it is asked. */
export class LedgerPast {
  readonly history: RecordHistory;
  readonly #added: { changes: Changes; source: Source }[] = [];

  constructor(
    store: Store,
    readonly tip: string | undefined,
    likelyPaths: readonly string[],
  ) {
    this.history = new RecordHistory(store, commitsBetween(undefined, tip), likelyPaths);
  }

  add(changes: Changes, source: Source): void {
    this.#added.push({ changes, source });
  }

  /** Across a merge, the order of the list does not tell. */
  leadsTo({ commit: earlier }: PastChange, { commit: later }: PastChange): boolean {
    return earlier !== undefined && (later === undefined || isAncestor(this.history.store.repo, earlier, later));
  }

  /** Oldest first, and without another record that has had the same id. */
  changesTo(table: TableDefinition, row: Row, paths: string[]): PastChange[] {
    const committed = this.history.versions(table.name, row.id, ...paths).map(({ before, after, commit }) => ({
      before,
      after,
      source: sourceOf(commit),
      commit: commit.oid,
      isInFirstCommit: commit.parents.length === 0,
    }));
    const added = this.#added.flatMap(({ changes, source }) => {
      const change = changes.get(table.name)?.get(row.id);
      return change ? { ...change, source } : [];
    });
    return [...committed.toReversed(), ...added].filter(({ before, after }) => {
      const version = after ?? before;
      return version !== undefined && !areDistinct(table, version.row, row);
    });
  }
}
