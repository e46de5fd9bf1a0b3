// The one reader of history: log, blame, restore and the merge all learn here what commits did to records.
import { normalizeText } from '../../merge/codec/decode.js';
import { Row } from '../../merge/codec/row.js';
import { type Commit, exactRange, isMerge, listCommits } from '../git/commits.js';
import { type CommitRef, readPatches } from '../git/patches.js';
import type { Store } from './store.js';
import { groupChanges, listChanges, type TableChange } from '../records/tree-diff.js';
import { samePlaced } from '../../merge/record.js';
import type { Placed } from '../../merge/table.js';
import { isCarriedOver, ownChanges, recordKey } from './merge-versions.js';

/** What one commit did to one record. */
export interface Version extends TableChange {
  commit: Commit;
}

interface Selection {
  paths?: readonly string[];
  /** Spares the parsing of lines that can't matter. */
  keepsLine?: (line: Buffer) => boolean;
}

/** What each commit changed, by record. A merge has only what it changed itself. */
export function readChanges<T extends CommitRef>(
  store: Store,
  commits: readonly T[],
  selection: Selection = {},
): { commit: T; changes: TableChange[] }[] {
  return againstEachParent(store, commits, selection).map(({ commit, sides }) => ({
    commit,
    changes: isMerge(commit) ? ownChanges(sides).filter((change) => !isCarriedOver(change)) : sides.flat(),
  }));
}

/** One git process for all the commits, and one more if there are merges. */
function againstEachParent<T extends CommitRef>(
  store: Store,
  commits: readonly T[],
  selection: Selection,
): { commit: T; sides: TableChange[][] }[] {
  const sides = new Map(commits.map(({ oid }): [string, TableChange[][]] => [oid, []]));
  for (let index = 0, left = commits; left.length > 0; index++) {
    const pairs = left.map(({ oid, parents }) => ({ oid, parents: parents.slice(index) }));
    for (const { commit, changes } of againstFirstParent(store, pairs, selection)) sides.get(commit.oid)?.push(changes);
    left = left.filter(({ parents }) => parents.length > index + 1);
  }
  return commits.map((commit) => ({ commit, sides: sides.get(commit.oid) ?? [] }));
}

function againstFirstParent(
  store: Store,
  commits: readonly CommitRef[],
  { paths, keepsLine = () => true }: Selection,
): { commit: CommitRef; changes: TableChange[] }[] {
  const patches = readPatches(store.repo, commits, paths);
  const toRows = (lines: Buffer[]): Row[] =>
    lines
      .filter(keepsLine)
      .map((line) => Row.read(withoutLineEnd(line)))
      .filter((row) => typeof row !== 'string');
  return commits.map((commit) => {
    const files = [...(patches.get(commit.oid) ?? [])].map(
      ([path, { removed, added }]) => [path, { removed: toRows(removed), added: toRows(added) }] as const,
    );
    return { commit, changes: listChanges(groupChanges(store.emptyTree, files), { withBookkeeping: true }) };
  });
}

/** Every version of a record in a range of commits, on both sides of each merge, newest first. */
export function readVersions(store: Store, range: readonly string[], selection: Selection = {}): Version[] {
  if (range.length === 0) return [];
  const commits = listCommits(store.repo, ['--full-history', ...range], selection.paths);
  const latest = new Map<string, Placed | undefined>();
  const oldestFirst: Version[][] = [];
  for (const { commit, sides } of againstEachParent(store, commits, selection).toReversed()) {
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
  readonly #versions = new Map<string, Version[]>();
  readonly #loaded = new Set<string>();
  #changed: Version[] | undefined;
  #exactRange: readonly string[] | undefined;

  constructor(
    readonly store: Store,
    /** Arguments for `git rev-list`; none for no history. */
    readonly range: readonly string[],
    /** Files that are likely to be asked for, and so are read together. */
    readonly likelyPaths: readonly string[] = [],
  ) {}

  /** The changes that a record had in those files, newest first. */
  versions(table: string, id: string, ...paths: string[]): Version[] {
    if (this.range.length === 0) return [];
    if (paths.some((path) => !this.#loaded.has(path)))
      this.#load([...new Set([...paths, ...this.likelyPaths])].filter((other) => !this.#loaded.has(other)));
    return this.#versions.get(`${table}/${id}`) ?? [];
  }

  /** Every version of every record in the range. Use it only where that is short. */
  allVersions(): Version[] {
    this.#changed ??= readVersions(this.store, this.range.length === 0 ? [] : this.#exact());
    return this.#changed;
  }

  #exact(): readonly string[] {
    this.#exactRange ??= exactRange(this.store.repo, this.range);
    return this.#exactRange;
  }

  #load(paths: string[]): void {
    for (const path of paths) this.#loaded.add(path);
    for (const version of readVersions(this.store, this.#exact(), { paths })) {
      const key = `${version.table}/${version.id}`;
      const versions = this.#versions.get(key) ?? [];
      versions.push(version);
      this.#versions.set(key, versions);
    }
  }
}

export function withoutLineEnd(line: Buffer): Buffer {
  const bytes = normalizeText(line);
  return bytes.at(-1) === 0x0a ? bytes.subarray(0, -1) : bytes;
}
