// The one reader of history: log, blame, restore and the merge all learn here what commits did to records.
import { normalizeText } from '../../merge/codec/decode.js';
import { Row } from '../../merge/codec/row.js';
import { type Commit, listCommits } from '../git/commits.js';
import { type CommitRef, readPatches } from '../git/patches.js';
import type { Store } from './store.js';
import { groupChanges, listChanges, type TableChange } from '../records/tree-diff.js';
import { sourceTrailer } from './sources.js';

/** What one commit did to one record. */
export interface Version extends TableChange {
  commit: Commit;
}

interface Selection {
  paths?: readonly string[];
  /** Spares the parsing of lines that can't matter. */
  keepsLine?: (line: Buffer) => boolean;
}

/** What each commit changed, by record, with one git process for all of them. */
export function readChanges<T extends CommitRef>(
  store: Store,
  commits: readonly T[],
  { paths, keepsLine = () => true }: Selection = {},
): { commit: T; changes: TableChange[] }[] {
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

/** Every change to a record in a range of commits, newest first. It takes two git processes. */
export function readVersions(store: Store, range: readonly string[], selection: Selection = {}): Version[] {
  if (range.length === 0) return [];
  const commits = listCommits(store.repo, ['--first-parent', ...range], selection.paths);
  return readChanges(store, commits, selection).flatMap(({ commit, changes }) =>
    changes.map((change) => Object.assign(change, { commit })),
  );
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
  #fromGit: TableChange[] | undefined;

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

  /** What the commits that took in a code branch's changes did. */
  changesFromGit(): TableChange[] {
    if (this.range.length === 0) return [];
    this.#fromGit ??= readVersions(this.store, ['--fixed-strings', `--grep=${sourceTrailer('git')}`, ...this.range]);
    return this.#fromGit;
  }

  #load(paths: string[]): void {
    for (const path of paths) this.#loaded.add(path);
    for (const version of readVersions(this.store, this.range, { paths })) {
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
