import { areDistinct } from '../../merge/id-clash.js';
import { addTo } from '../../merge/multimap.js';
import type { Change, Placed, TableDefinition } from '../../merge/table.js';
import { readRef } from '../git/refs.js';
import { bookkeepingPath, TOMBSTONES } from '../records/bookkeeping.js';
import type { KnownLine, RememberedLine } from '../records/known-lines.js';
import { commitsBetween, RecordHistory } from '../store/versions/record-history.js';
import { rememberedLines, type Source, sourceOf } from '../store/versions/sources.js';
import type { Store } from '../store/store.js';

/** One change to a record, and the outside lines that it took in. */
export interface PastChange extends Change {
  source: Source;
  taken: readonly RememberedLine[];
}

/** What the ledger has done to each record, the take-in's own commits included. Git runs only when it is asked. */
export class LedgerHistory {
  readonly history: RecordHistory;
  readonly #added = new Map<string, PastChange[]>();
  #fetched: RecordHistory | undefined;

  constructor(
    readonly store: Store,
    readonly tip: string | undefined,
    likelyPaths: readonly string[],
  ) {
    this.history = new RecordHistory(store, commitsBetween(undefined, tip), likelyPaths);
  }

  add(table: string, id: string, change: PastChange): void {
    addTo(this.#added, `${table}/${id}`, change);
  }

  /** Oldest first, and without another record that has had the same id. */
  changesTo(table: TableDefinition, line: Placed, paths: readonly string[]): PastChange[] {
    const added = this.#added.get(`${table.name}/${line.row.id}`) ?? [];
    return [...changesIn(this.history, table.name, line.row.id, paths), ...added].filter(({ before, after }) => {
      const version = after ?? before;
      return version !== undefined && !areDistinct(table, version.row, line.row);
    });
  }

  /** What the remote has done to the record, as far as git has fetched it and no sync has merged it. */
  fetchedChangesTo(table: string, id: string, path: string): PastChange[] {
    if (!this.#fetched) {
      const { store, tip, history } = this;
      const remote = store.remote();
      const [fetched, synced] = [remote?.trackingRef, remote?.syncedRef].map((ref) => ref && readRef(store.repo, ref));
      const range = fetched === synced ? [] : commitsBetween(tip, fetched);
      this.#fetched = new RecordHistory(store, range, history.likelyPaths);
    }
    return changesIn(this.#fetched, table, id, [path]);
  }

  isDeletionFetched(table: string, id: string): boolean {
    const tombstone = this.fetchedChangesTo(TOMBSTONES, `${table}/${id}`, bookkeepingPath(TOMBSTONES)).at(-1)?.after;
    return tombstone !== undefined && !tombstone.row.value.restored;
  }
}

export function knownLinesIn(changes: readonly PastChange[]): KnownLine[] {
  return changes.flatMap(({ after, taken }) => (after ? [after, ...taken] : []));
}

function changesIn(history: RecordHistory, table: string, id: string, paths: readonly string[]): PastChange[] {
  return history
    .versions(table, id, ...paths)
    .map(({ before, after, commit }) => ({
      before,
      after,
      source: sourceOf(commit),
      taken: rememberedLines(commit, table, id),
    }))
    .toReversed();
}
