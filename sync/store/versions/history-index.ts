// Which files each commit changed, and in each file which records. Git would compare two whole files for each commit.
// An entry is keyed by the ids of a commit and its parent, so it can't be stale. What is missing is asked of git.
import { hexDigest } from '../../../merge/hash.js';
import { addTo } from '../../../merge/multimap.js';
import type { Cache } from '../../disk/cache.js';
import type { GitConfig } from '../../git/config.js';
import { prefetchFolders, prefetchVersions } from '../../git/partial-clone.js';
import { type CommitRef, readPatches, readChangedEntries } from '../../git/patches.js';
import type { Repository } from '../../git/repository.js';
import { type Block, toBlocks } from '../../records/changed-lines.js';

/** What a commit did to one file, against one of its parents. */
export interface FileChange<T extends CommitRef> {
  commit: T;
  /** Which parent, from 0. */
  side: number;
  path: string;
  blocks: readonly Block[];
}

// Give it a new number whenever the entries come to hold something else.
const FOLDER = 'history1';
// The patches of one process are in memory together.
const COMMITS_AT_ONCE = 500;

export class HistoryIndex {
  readonly #paths: IndexFile<string[]>;
  readonly #blocks = new Map<string, IndexFile<Block[]>>();

  constructor(
    readonly repo: Repository,
    readonly cache: Cache,
    readonly gitConfig: () => GitConfig,
  ) {
    this.#paths = new IndexFile(cache, 'commits');
  }

  /** Learns which paths these commits changed, in batches. */
  indexPaths(commits: readonly CommitRef[]): void {
    this.#addPaths(commits.flatMap(stepsOf));
  }

  /** The paths that a commit changed against any of its parents. */
  pathsChangedBy(commit: CommitRef): string[] {
    this.indexPaths([commit]);
    return stepsOf(commit).flatMap((step) => this.#paths.entries.get(keyOf(step)) ?? []);
  }

  /** In the order of the commits. */
  changes<T extends CommitRef>(commits: readonly T[], isWanted: (path: string) => boolean): FileChange<T>[] {
    const steps = commits.flatMap((commit) => stepsOf(commit).map((step) => Object.assign(step, { commit })));
    this.#addPaths(steps);
    const files = steps.flatMap((step) =>
      (this.#paths.entries.get(keyOf(step)) ?? []).filter(isWanted).map((path) => ({ step, path })),
    );
    this.#addBlocks(files.filter(({ step, path }) => !this.#fileOf(path).entries.has(keyOf(step))));
    return files.map(({ step, path }) => {
      const blocks = this.#fileOf(path).entries.get(keyOf(step)) ?? [];
      return { commit: step.commit, side: step.side, path, blocks };
    });
  }

  #addPaths(wanted: readonly Step[]): void {
    const steps = wanted.filter((step) => !this.#paths.entries.has(keyOf(step)));
    if (steps.length === 0) return;
    const remote = this.gitConfig().promisorRemote;
    if (remote !== undefined) prefetchFolders(this.repo, remote, commitsOf(steps));
    for (const batch of inBatches(steps)) {
      const changed = readChangedEntries(this.repo, batch);
      for (const step of batch) this.#paths.entries.set(keyOf(step), [...(changed.get(step.oid)?.keys() ?? [])]);
    }
    this.#paths.save();
  }

  #addBlocks(files: readonly { step: Step; path: string }[]): void {
    if (files.length === 0) return;
    const pathsByStep = new Map<Step, string[]>();
    for (const { step, path } of files) addTo(pathsByStep, step, path);
    const [paths, remote] = [[...new Set(files.map(({ path }) => path))], this.gitConfig().promisorRemote];
    if (remote !== undefined) prefetchVersions(this.repo, remote, commitsOf([...pathsByStep.keys()]), paths);
    for (const batch of inBatches([...pathsByStep.keys()])) {
      const patches = readPatches(this.repo, batch, [...new Set(batch.flatMap((step) => pathsByStep.get(step) ?? []))]);
      for (const step of batch) {
        for (const path of pathsByStep.get(step) ?? []) {
          const lines = patches.get(step.oid)?.get(path);
          this.#fileOf(path).entries.set(keyOf(step), lines ? toBlocks(lines) : []);
        }
      }
    }
    for (const path of paths) this.#fileOf(path).save();
  }

  #fileOf(path: string): IndexFile<Block[]> {
    const file = this.#blocks.get(path) ?? new IndexFile<Block[]>(this.cache, hexDigest('sha1', path));
    this.#blocks.set(path, file);
    return file;
  }
}

/** A commit with at most one of its parents. */
interface Step extends CommitRef {
  side: number;
}

function stepsOf({ oid, parents }: CommitRef): Step[] {
  if (parents.length === 0) return [{ oid, parents, side: 0 }];
  return parents.map((parent, side) => ({ oid, parents: [parent], side }));
}

function commitsOf(steps: readonly Step[]): string[] {
  return [...new Set(steps.flatMap(({ oid, parents }) => [oid, ...parents]))];
}

/** The parent is part of it, since a shallow clone shows a commit without its parent until it is deepened. */
function keyOf({ oid, parents }: Step): string {
  return oid + (parents[0] ?? '');
}

/** Git labels a patch with its commit alone, so a merge's parents go into different batches. */
function* inBatches(steps: readonly Step[]): Generator<Step[]> {
  for (const side of new Set(steps.map((step) => step.side))) {
    const own = steps.filter((step) => step.side === side);
    for (let start = 0; start < own.length; start += COMMITS_AT_ONCE) yield own.slice(start, start + COMMITS_AT_ONCE);
  }
}

/** A digest, then JSON. It is replaced whole, so two processes that save at once lose only each other's entries. */
class IndexFile<T> {
  #entries: Map<string, T> | undefined;

  constructor(
    readonly cache: Cache,
    readonly name: string,
  ) {}

  get entries(): Map<string, T> {
    return (this.#entries ??= this.#read());
  }

  save(): void {
    const json = Buffer.from(JSON.stringify([...this.entries]));
    this.cache.save(`${FOLDER}/${this.name}`, Buffer.concat([Buffer.from(`${this.#digestOf(json)}\n`), json]));
  }

  #read(): Map<string, T> {
    const saved = this.cache.read(`${FOLDER}/${this.name}`) ?? Buffer.alloc(0);
    const end = saved.indexOf(0x0a);
    const json = saved.subarray(end + 1);
    const isWhole = end > 0 && saved.toString('latin1', 0, end) === this.#digestOf(json);
    return new Map(isWhole ? (JSON.parse(json.toString()) as [string, T][]) : []);
  }

  #digestOf(json: Buffer): string {
    return hexDigest('sha1', this.name, json);
  }
}
