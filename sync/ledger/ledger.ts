import { LedgerError, toLedgerError } from '../../merge/error.js';
import type { Strategy } from '../../merge/types.js';
import { ExportState } from '../exports/state.js';
import { GitConfig } from '../git/config.js';
import { listTree, prefetchFiles } from '../git/objects.js';
import { readRef } from '../git/refs.js';
import type { Repository } from '../git/repository.js';
import { Identity, type IdentityOptions } from '../store/identity.js';
import type { Session, SessionOptions } from './transaction.js';
import { Blobs } from '../records/blobs.js';
import type { Draft } from '../records/draft.js';
import { FORMAT_PATH, isKnownFormat } from '../records/format.js';
import type { Schema } from '../records/schema.js';
import { type Head, Tree } from '../records/tree.js';
import { Worktree } from '../store/worktree.js';
import type { Notice } from '../records/types.js';

export interface LedgerOptions extends IdentityOptions {
  branch: string;
  /** A remote's name, `none`, or `undefined` for `origin` or else the only remote. */
  remote: string | undefined;
  strategy: Strategy;
  timeoutMs: number;
  writesTrackedExports: boolean;
  autoCommit: boolean;
  stopsMassDeletion: boolean;
  notify: (notice: Notice) => void;
  /** The tables as another checkout of this clone has them. */
  schemaOf: (repo: Repository) => Promise<Schema>;
  /** Set when the command runs in another checkout, so that messages name files in full. */
  isElsewhere?: boolean;
}

/** What a write did: the subject of its commit, and its result for the caller. */
export interface Written<T> {
  subject: string;
  value: T;
}

const MAX_CACHED_TREES = 16;

/** The ledger of one clone, as seen from one of its checkouts. */
export class Ledger {
  readonly branch: string;
  readonly ref: string;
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
    readonly options: LedgerOptions,
  ) {
    this.branch = options.branch;
    this.ref = `refs/heads/${options.branch}`;
    this.blobs = new Blobs(repo);
    this.identity = new Identity(options, () => this.gitConfig);
    this.emptyTree = new Tree(this.blobs, schema, new Map());
    this.notify = options.notify;
  }

  get gitConfig(): GitConfig {
    return (this.#gitConfig ??= new GitConfig(this.repo));
  }

  /** The ledger with outside edits taken in. When there are none, this takes no lock and starts no process. */
  async read(): Promise<Head> {
    return this.readIfClean('read') ?? this.locked((session) => session.head, { purpose: 'read' });
  }

  /** The ledger as it stands, if nothing needs taking in, exporting or rebuilding. */
  readIfClean(purpose: SessionOptions['purpose']): Head | undefined {
    const commit = readRef(this.repo, this.ref);
    const worktree = this.openWorktree();
    if (commit === undefined || !worktree.shows(this.branch, commit)) return undefined;
    if (purpose === 'write' && worktree.damagedPaths().length > 0) return undefined;
    const tree = this.treeAt(commit);
    this.follow(tree);
    const isCurrent = new ExportState(this).isCurrent(tree, purpose === 'write' && this.options.writesTrackedExports);
    return isCurrent && isKnownFormat(tree.bytes(FORMAT_PATH), this.branch) ? { commit, tree } : undefined;
  }

  /** One commit, or none if `change` throws or changes nothing. */
  async write<T>(change: (draft: Draft) => Written<T>): Promise<T> {
    return this.locked((session) => session.write(change), { purpose: 'write' });
  }

  /** Runs under the clone's lock, between taking exports in and refreshing them. */
  async locked<T>(work: (session: Session) => T, options: SessionOptions): Promise<T> {
    const { withSession } = await import('./transaction.js');
    // Edits to the exports belong to the branch that the exports showed.
    const { branch = this.branch } = new ExportState(this);
    const isSwitching = branch !== this.branch && readRef(this.repo, `refs/heads/${branch}`) !== undefined;
    if (isSwitching && options.purpose !== 'preview') await this.with({ branch }).#takeIn();
    return withSession(this, options, work);
  }

  /** A worktree may be removed at any time, and its edits with it. Nothing is written there. */
  async takeInOtherCheckouts(): Promise<void> {
    const { otherCheckouts } = await import('../exports/other-checkouts.js');
    for (const repo of otherCheckouts(this.repo)) {
      try {
        const other = new Ledger(repo, await this.options.schemaOf(repo), { ...this.options, isElsewhere: true });
        const { branch = this.branch } = new ExportState(other);
        const ledger = other.with({ branch });
        if (readRef(repo, ledger.ref) !== undefined) await ledger.#takeIn();
      } catch (error) {
        const { message, hint } = toLedgerError(error);
        this.notify({ level: 'warning', message: `The exports in ${repo.root} were not taken in. ${message}`, hint });
      }
    }
  }

  with(options: Partial<LedgerOptions>): Ledger {
    return new Ledger(this.repo, this.schema, { ...this.options, ...options });
  }

  nameInCheckout(path: string): string {
    return this.options.isElsewhere ? `${this.repo.root}/${path}` : path;
  }

  /** Tells the schema where this state of the ledger keeps its tables. */
  follow(tree: Tree): void {
    this.#knowsItsFolders = this.schema.follow(tree.entries.keys());
  }

  async #takeIn(): Promise<void> {
    this.openWorktree();
    this.follow(this.treeAt(readRef(this.repo, this.ref)));
    if (new ExportState(this).hasOutsideChanges()) await this.locked(() => undefined, { purpose: 'take-in' });
  }

  openWorktree(): Worktree {
    const worktree = new Worktree(this.repo);
    this.blobs.readLocalCopy = (oid, isBrief) => worktree.readCopy(oid, isBrief);
    const commit = worktree.manifest?.commit;
    if (commit !== undefined && !this.#trees.has(commit))
      this.rememberTree(commit, new Tree(this.blobs, this.schema, worktree.entries));
    return worktree;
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

  /** The remote that the ledger syncs with, if there is one. */
  remote(): Remote | undefined {
    const wanted = this.options.remote;
    if (wanted === 'none') return undefined;
    const { remotes } = this.gitConfig;
    const name = wanted ?? (remotes.length === 1 ? remotes[0] : remotes.find((other) => other === 'origin'));
    return name === undefined || !remotes.includes(name) ? undefined : this.remoteNamed(name);
  }

  remoteNamed(name: string): Remote {
    const syncedRef = `refs/specledger/synced/${encodeURIComponent(name)}/${encodeURIComponent(this.branch)}`;
    return { name, trackingRef: `refs/remotes/${name}/${this.branch}`, syncedRef };
  }

  /** Like `remote`, but a setting that names none of the remotes is an error. */
  checkedRemote(): Remote | undefined {
    const remote = this.remote();
    const wanted = this.options.remote;
    if (remote || wanted === 'none' || (wanted === undefined && this.gitConfig.remotes.length === 0)) return remote;
    const known = this.gitConfig.remotes.join(', ') || 'none';
    const cause =
      wanted === undefined
        ? `None of the remotes (${known}) is named origin.`
        : `sync.remote is "${wanted}", but the remotes are: ${known}.`;
    throw new LedgerError(
      'INVALID_SETTING',
      cause,
      'Choose one with `sl config set --local sync.remote NAME`, or `none` to keep the ledger private.',
    );
  }
}

export interface Remote {
  name: string;
  trackingRef: string;
  /** The remote's commit that we last synced with. A plain `git fetch` does not move it. */
  syncedRef: string;
}
