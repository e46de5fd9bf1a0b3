import { hasCommit } from '../git/objects.js';
import { currentBranch, readRef, type RefUpdate } from '../git/refs.js';
import { FORMAT_MARKER, FORMAT_PATH, isKnownFormat, notALedger } from '../records/format.js';
import { withHostFile } from '../records/host-file.js';
import type { Head, Tree } from '../records/tree.js';
import { refuseCodeBranch } from './branch-choice.js';
import { commitMessage, type PlannedCommit } from './commit-writer.js';
import { repairCommit } from './repair-commit.js';
import type { Remote, Store } from './store.js';
import type { Worktree } from './worktree.js';

export interface CommitOptions {
  /** With `auto-commit: off`, the change joins the last unpublished commit. */
  mayFold?: boolean;
  /** The actor asked for this change, so `sl undo` may take it back. */
  isUndoable?: boolean;
}

/**
 * The ledger's branch during one transaction. A `StoredBranch` writes to git, and a `PreviewBranch` only shows what
 * would come of it. Call `open` first, under the clone's lock.
 */
export abstract class Branch {
  head: Head;
  /** What the ledger started from, if `open` copied it from the remote-tracking branch. */
  joined: Tree | undefined;
  /** `open` found no commit to start from. */
  isNew = false;

  constructor(
    readonly store: Store,
    protected readonly worktree: Worktree,
  ) {
    this.head = { commit: undefined, tree: store.emptyTree };
  }

  /** Finds the tip. This may create the branch, and may commit a repair of what plain git left on it. */
  open(): void {
    const { store, worktree } = this;
    const tip = readRef(store.repo, store.ref);
    this.head = { commit: tip, tree: store.treeAt(tip) };
    store.follow(this.head.tree);
    if (tip === undefined) {
      this.#start(store.remote());
    } else if (worktree.shows(store.branch, tip) && worktree.damagedPaths().length === 0) {
      // We left this commit here, so it is sound. But a newer version may have, and then this throws.
      isKnownFormat(this.head.tree.bytes(FORMAT_PATH), store.branch);
    } else {
      this.#adopt(tip, []);
    }
    this.isNew = this.head.commit === undefined;
  }

  get isCheckedOutHere(): boolean {
    return currentBranch(this.store.repo) === this.store.branch;
  }

  /** Makes sure that there is a first commit. */
  ensureStarted(): void {
    if (this.head.commit === undefined)
      this.commit({ tree: this.head.tree, message: commitMessage('Start the ledger') });
  }

  commit(planned: PlannedCommit, options: CommitOptions = {}): void {
    const tree = withHostFile(this.head.tree, withFormatMarker(planned.tree));
    this.store.follow(tree);
    this.append({ ...planned, tree }, options);
  }

  /** Ends folding, before the tip may be published. A subject replaces the folded commit's own. */
  abstract seal(subject?: string): void;

  /** Moves the branch, and the other refs with it: all of them or none. */
  abstract moveTo(head: Head, reason: string, alsoUpdate?: readonly RefUpdate[]): void;

  /** Keeps the present history under refs/specledger/rewritten/, before the branch leaves it. */
  abstract keepHistory(): void;

  protected abstract append(planned: PlannedCommit, options: CommitOptions): void;

  /** Saves our last commit if git has moved the branch from there to a `tip` that lacks it. */
  protected abstract keepIfLeftBehind(tip: string): void;

  protected abstract createRefs(updates: readonly RefUpdate[]): void;

  /** Brings whatever shows the branch from `previous` to the head. */
  protected abstract showHead(previous: Tree): void;

  /** With no branch: our last commit if the branch was deleted, else the remote's ledger, else nothing yet. */
  #start(remote: Remote | undefined): void {
    const { store } = this;
    refuseCodeBranch(store.repo, store.branch, remote ? [remote.name] : []);
    const fetched = remote && readRef(store.repo, remote.trackingRef);
    const { manifest } = this.worktree;
    // `sync.branch` was changed to a branch that the remote has: the other branch's last commit is no start for it.
    const joinsAnotherBranch = fetched !== undefined && manifest !== undefined && manifest.branch !== store.branch;
    const last = joinsAnotherBranch ? undefined : (this.worktree.head ?? manifest?.commit);
    if (last !== undefined && hasCommit(store.repo, last)) {
      this.#adopt(last, [{ ref: store.ref, to: last, from: null }]);
      store.notify({
        level: 'info',
        message: `There was no branch ${store.branch}. It now continues from the ledger's last commit, ${last.slice(0, 8)}.`,
      });
    } else if (remote && fetched !== undefined) {
      // An earlier mark stays, so that a rewritten remote is still noticed.
      const synced = readRef(store.repo, remote.syncedRef) ?? fetched;
      this.#adopt(synced, [
        { ref: store.ref, to: synced, from: null },
        { ref: remote.syncedRef, to: synced },
      ]);
      this.joined = this.head.tree;
    } else if (!store.isMain) {
      this.#startFromMain();
    }
  }

  /** A data branch that is lost altogether must still share main's history, or it could never be merged cleanly. */
  #startFromMain(): void {
    const { store } = this;
    const main = readRef(store.repo, `refs/heads/${store.mainBranch}`);
    if (main === undefined) return;
    this.#adopt(main, [{ ref: store.ref, to: main, from: null }]);
    this.joined = this.head.tree;
    store.notify({
      level: 'warning',
      message: `The data branch ${store.dataBranch} was gone. It starts again from main.`,
    });
  }

  /** Takes over a commit that this program did not leave here, after checking it. */
  #adopt(commit: string, updates: RefUpdate[]): void {
    const { store } = this;
    const { manifest } = this.worktree;
    const isOurs = manifest?.branch === store.branch && hasCommit(store.repo, manifest.commit);
    const tree = store.treeAt(commit);
    const good = store.treeAt(isOurs ? manifest.commit : undefined);
    if (!isKnownFormat(tree.bytes(FORMAT_PATH), store.branch) && !isOurs) throw notALedger(store.branch);
    if (isOurs) this.keepIfLeftBehind(commit);
    store.follow(tree);
    const repair = repairCommit(store, commit, tree, { good, previous: good });
    this.head = { commit, tree };
    this.createRefs(updates);
    // The manifest vouches for its commit, so it is written only once that is sound.
    if (repair) this.commit(repair);
    else this.showHead(isOurs ? good : tree);
  }
}

export function withFormatMarker(tree: Tree): Tree {
  if (tree.entries.has(FORMAT_PATH)) return tree;
  return withHostFile(tree, tree.with([[FORMAT_PATH, tree.blobs.add(FORMAT_MARKER)]]));
}
