// The store is one branch of the ledger: its ref, its commits and the hidden worktree. `Store` reads it, and `Branch`
// moves it. docs/storage.md describes the layout.
import { join } from 'node:path';
import type { Strategy } from '../../merge/types.js';
import { Cache } from '../disk/cache.js';
import { GitConfig } from '../git/config.js';
import { listTree } from '../git/objects.js';
import { prefetchFiles } from '../git/partial-clone.js';
import { readRef } from '../git/refs.js';
import type { Repository } from '../git/repository.js';
import { Blobs } from '../records/blobs.js';
import type { Schema } from '../records/schema.js';
import { Tree } from '../records/tree.js';
import type { Notice } from '../records/types.js';
import { currentDataBranch, dataBranchesFolder, dataBranchOf, gitBranchOf, MAIN } from './data-branches.js';
import { Identity, type IdentityOptions } from './identity.js';
import { Worktree } from './worktree.js';

/** A write's id outlasts a sync, which may give its commit another. */
export interface WriteName {
  id: string;
  /** The data branch that it went to. A claim goes to main from any. */
  branch: string;
}

export interface StoreOptions extends IdentityOptions {
  branch: string;
  /** The setting `sync.branch`, if `branch` may be one of its data branches. */
  mainBranch?: string;
  /** The remote that the branch follows. It is a function because finding out starts git, which most reads don't need. */
  remoteName: () => string | undefined;
  strategy: Strategy;
  timeoutMs: number;
  writesTrackedExports: boolean;
  autoCommit: boolean;
  stopsMassDeletion: boolean;
  checksSecrets: boolean;
  notify: (notice: Notice) => void;
  /** Gets each write that can be undone. */
  onWrite?: ((write: WriteName) => void) | undefined;
  /** The tables as another checkout of this clone has them. */
  schemaOf: (repo: Repository) => Promise<Schema>;
  /** Set when the command runs in another checkout, so that messages name files in full. */
  isElsewhere?: boolean;
}

const MAX_CACHED_TREES = 16;

/** One branch of the ledger: its trees and commits. It knows nothing of exports, and takes no lock. */
export class Store {
  readonly branch: string;
  readonly ref: string;
  readonly mainBranch: string;
  /** `main`, or the name of another data branch. */
  readonly dataBranch: string;
  /** Where this clone keeps its notes on this branch. */
  readonly branchDir: string;
  readonly cache: Cache;
  readonly blobs: Blobs;
  readonly identity: Identity;
  readonly emptyTree: Tree;
  readonly notify: (notice: Notice) => void;
  readonly #trees = new Map<string, Tree>();
  #gitConfig: GitConfig | undefined;
  #knowsItsFolders = false;

  constructor(
    readonly repo: Repository,
    readonly schema: Schema,
    readonly options: StoreOptions,
  ) {
    this.branch = options.branch;
    this.ref = `refs/heads/${options.branch}`;
    const { mainBranch = options.branch } = options;
    const name = dataBranchOf(mainBranch, options.branch);
    this.mainBranch = name === undefined ? options.branch : mainBranch;
    this.dataBranch = name ?? MAIN;
    this.branchDir = this.isMain ? repo.stateDir : join(dataBranchesFolder(repo), encodeURIComponent(options.branch));
    this.cache = new Cache(repo.stateDir);
    this.blobs = new Blobs(repo, this.cache);
    this.identity = new Identity(options, () => this.gitConfig);
    this.emptyTree = new Tree(this.blobs, schema, new Map());
    this.notify = options.notify;
  }

  get gitConfig(): GitConfig {
    return (this.#gitConfig ??= new GitConfig(this.repo));
  }

  with(options: Partial<StoreOptions>): Store {
    return new Store(this.repo, this.schema, { ...this.options, ...options });
  }

  onDataBranch(name: string): Store {
    return this.with({ branch: gitBranchOf(this.mainBranch, name) });
  }

  /** The same branch, as another checkout of this clone sees it. */
  async inCheckout(repo: Repository): Promise<Store> {
    return new Store(repo, await this.options.schemaOf(repo), { ...this.options, isElsewhere: true });
  }

  get isMain(): boolean {
    return this.dataBranch === MAIN;
  }

  /** Whether the checkout is on this data branch now. Another process may have switched since this one began. */
  isCurrentHere(): boolean {
    return currentDataBranch(this) === this.dataBranch;
  }

  nameInCheckout(path: string): string {
    return this.options.isElsewhere ? `${this.repo.root}/${path}` : path;
  }

  /** Tells the schema where this state of the ledger keeps its tables. */
  follow(tree: Tree): void {
    this.#knowsItsFolders = this.schema.follow(tree.entries.keys());
  }

  openWorktree(): Worktree {
    const worktree = new Worktree(this.repo, this.isMain ? undefined : this.branchDir);
    this.blobs.readLocalCopy = (oid, isBrief) => worktree.readCopy(oid, isBrief);
    const commit = worktree.manifest?.commit;
    if (commit !== undefined && !this.#trees.has(commit))
      this.rememberTree(commit, new Tree(this.blobs, this.schema, worktree.entries));
    return worktree;
  }

  /** Where the branch is now, if it exists. */
  tip(): string | undefined {
    return readRef(this.repo, this.ref);
  }

  treeAt(commit: string | undefined): Tree {
    if (commit === undefined) return this.emptyTree;
    const known = this.#trees.get(commit);
    if (known) return known;
    if (this.gitConfig.isPartialClone) prefetchFiles(this.repo, commit);
    return this.rememberTree(commit, new Tree(this.blobs, this.schema, listTree(this.repo, commit)));
  }

  rememberTree(commit: string, tree: Tree): Tree {
    if (this.#trees.size >= MAX_CACHED_TREES) this.#trees.clear();
    this.#trees.set(commit, tree);
    if (!this.#knowsItsFolders) this.follow(tree);
    this.blobs.expect(tree.entries.values());
    return tree;
  }

  /** The remote that the branch follows: a new clone starts from it, and what it has counts as published. */
  remote(): Remote | undefined {
    const name = this.options.remoteName();
    return name === undefined ? undefined : this.remoteNamed(name);
  }

  remoteNamed(name: string): Remote {
    const syncedRef = `refs/specledger/synced/${encodeURIComponent(name)}/${encodeURIComponent(this.branch)}`;
    return { name, trackingRef: `refs/remotes/${name}/${this.branch}`, syncedRef };
  }
}

export interface Remote {
  name: string;
  trackingRef: string;
  /** The remote's commit that we last synced with. A plain `git fetch` does not move it. */
  syncedRef: string;
}
