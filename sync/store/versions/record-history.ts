// The one reader of history: log, blame, restore and the merge all learn here what commits did to records.
import type { FileDiff } from '../../../merge/changes.js';
import type { Row } from '../../../merge/codec/row.js';
import { addTo } from '../../../merge/multimap.js';
import { samePlaced } from '../../../merge/record.js';
import type { Placed } from '../../../merge/table.js';
import { type Commit, exactRange, isMerge, listCommits } from '../../git/commits.js';
import type { CommitRef } from '../../git/patches.js';
import { rowsOf } from '../../records/changed-lines.js';
import { groupChanges, listChanges, type TableChange } from '../../records/tree-diff.js';
import type { Store } from '../store.js';
import { type FileChange, HistoryIndex } from './history-index.js';
import { isCarriedOver, ownChanges, recordKey } from './merge-versions.js';

/** What one commit did to one record. */
export interface Version extends TableChange {
  commit: Commit;
}

/** Spares the parsing of rows that can't matter. */
type RowTest = (row: Row) => boolean;

const indexes = new WeakMap<Store, HistoryIndex>();

export function indexOf(store: Store): HistoryIndex {
  const index = indexes.get(store) ?? new HistoryIndex(store.repo, store.cache, () => store.gitConfig);
  indexes.set(store, index);
  return index;
}

export function forgetIndex(store: Store): void {
  indexes.delete(store);
}

/** What each commit changed, by record. A merge has only what it changed itself. */
export function readChanges<T extends CommitRef>(
  store: Store,
  commits: readonly T[],
): { commit: T; changes: TableChange[] }[] {
  const changed = againstEachParent(store, changedTables(store, commits));
  return commits.map((commit) => {
    const sides = changed.get(commit) ?? [];
    return {
      commit,
      changes: isMerge(commit) ? ownChanges(sides).filter((change) => !isCarriedOver(change)) : sides.flat(),
    };
  });
}

/** Every version of every record in a range of commits, on both sides of each merge, newest first. */
export function readVersions(store: Store, range: readonly string[], keeps?: RowTest): Version[] {
  return range.length === 0 ? [] : toVersions(store, changedTables(store, listCommits(store.repo, range)), keeps);
}

function changedTables<T extends CommitRef>(store: Store, commits: readonly T[]): FileChange<T>[] {
  return indexOf(store).changes(commits, (path) => store.emptyTree.tableAt(path) !== undefined);
}

function againstEachParent<T extends CommitRef>(
  store: Store,
  files: readonly FileChange<T>[],
  keeps: RowTest = () => true,
): Map<T, TableChange[][]> {
  const diffs = new Map<T, [string, FileDiff][][]>();
  for (const { commit, side, path, blocks } of files) {
    const sides = diffs.get(commit) ?? Array.from({ length: commit.parents.length || 1 }, () => []);
    const rows = (which: keyof FileDiff): Row[] => blocks.flatMap((block) => rowsOf(block)[which].filter(keeps));
    sides[side]?.push([path, { removed: rows('removed'), added: rows('added') }]);
    diffs.set(commit, sides);
  }
  const toChanges = (side: [string, FileDiff][]): TableChange[] =>
    listChanges(groupChanges(store.emptyTree, side), { withBookkeeping: true });
  return new Map([...diffs].map(([commit, sides]) => [commit, sides.map(toChanges)]));
}

function toVersions(store: Store, newestFirst: readonly FileChange<Commit>[], keeps?: RowTest): Version[] {
  const latest = new Map<string, Placed | undefined>();
  const oldestFirst: Version[][] = [];
  for (const [commit, sides] of [...againstEachParent(store, newestFirst, keeps)].toReversed()) {
    const changes = isMerge(commit) ? versionsOfMerge(sides, latest) : sides.flat();
    for (const change of changes) latest.set(recordKey(change), change.after);
    oldestFirst.push(changes.map((change) => Object.assign(change, { commit })));
  }
  return oldestFirst.toReversed().flat();
}

/** If the side that is listed last lost, the winner is listed once more, so that the newest version is the one that stands. */
function versionsOfMerge(sides: TableChange[][], latest: ReadonlyMap<string, Placed | undefined>): TableChange[] {
  const versions = new Map(ownChanges(sides).map((change) => [recordKey(change), change]));
  for (const change of sides.flat()) {
    const key = recordKey(change);
    if (change.after && !versions.has(key) && latest.has(key) && !samePlaced(latest.get(key), change.after))
      versions.set(key, { ...change, before: change.after });
  }
  return [...versions.values()];
}

/** The commits after `base`, up to `tip`, as arguments for `git rev-list`. With no tip there are none. */
export function commitsBetween(base: string | undefined, tip: string | undefined): string[] {
  if (tip === undefined) return [];
  return base === undefined ? [tip] : [tip, `^${base}`];
}

/** The versions that records went through in a range of commits. A file's history is read when first asked for. */
export class RecordHistory {
  readonly #paths = new Set<string>();
  /** In the files that were read so far, each with only the block that has the id. */
  readonly #changesById = new Map<string, FileChange<Commit>[]>();
  readonly #versionsById = new Map<string, Version[]>();
  #commits: Commit[] | undefined;
  #all: Version[] | undefined;

  constructor(
    readonly store: Store,
    /** Arguments for `git rev-list`; none for no history. */
    readonly range: readonly string[],
    /** Files that are likely to be asked for, and so are read together. */
    readonly likelyPaths: readonly string[] = [],
  ) {}

  /** The changes that a record had in those files, and in any that were read before, newest first. */
  versions(table: string, id: string, ...paths: string[]): Version[] {
    if (paths.some((path) => !this.#paths.has(path))) this.#load([...paths, ...this.likelyPaths]);
    const versions =
      this.#versionsById.get(id) ?? toVersions(this.store, this.#changesById.get(id) ?? [], (row) => row.id === id);
    this.#versionsById.set(id, versions);
    return versions.filter((version) => version.table === table);
  }

  /** Every version of every record in the range. Use it only where that is short. */
  allVersions(): Version[] {
    return (this.#all ??= toVersions(this.store, changedTables(this.store, this.#listCommits())));
  }

  #listCommits(): Commit[] {
    const { store, range } = this;
    return (this.#commits ??= range.length === 0 ? [] : listCommits(store.repo, exactRange(store.repo, range)));
  }

  #load(paths: readonly string[]): void {
    const fresh = new Set(paths.filter((path) => !this.#paths.has(path)));
    for (const path of fresh) this.#paths.add(path);
    const commits = this.#listCommits();
    const touched = new Set<string>();
    for (const file of indexOf(this.store).changes(commits, (path) => fresh.has(path))) {
      for (const block of file.blocks) {
        const change = { ...file, blocks: [block] };
        for (const id of block[0]) {
          addTo(this.#changesById, id, change);
          touched.add(id);
        }
      }
    }
    if (fresh.size === this.#paths.size) return;
    // A record that has moved is in several files, whose changes must be put in one order.
    const positions = new Map(commits.map((commit, position) => [commit, position]));
    const positionOf = ({ commit }: FileChange<Commit>): number => positions.get(commit) ?? 0;
    for (const id of touched) this.#changesById.get(id)?.sort((a, b) => positionOf(a) - positionOf(b));
    this.#versionsById.clear();
  }
}
