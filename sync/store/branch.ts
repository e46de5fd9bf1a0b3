import { join } from 'node:path';
import { afterCommitPoint } from './after-commit-point.js';
import { refuseCodeBranch } from './branch-choice.js';
import { readState, removeFile, replaceFile } from '../disk/files.js';
import { hasCommit } from '../git/objects.js';
import { packLedger } from '../git/pack.js';
import { currentBranch, readRef, type RefUpdate, updateRefs } from '../git/refs.js';
import type { Store } from './store.js';
import { checkoutsOf, moveCheckout, withCheckoutsLocked } from './checked-out.js';
import { keepIfLeftBehind } from './backups.js';
import { commitMessage, type PlannedCommit, writeCommits } from './commit-writer.js';
import { FORMAT_MARKER, FORMAT_PATH, isKnownFormat, notALedger } from '../records/format.js';
import { repairCommit } from './repair-commit.js';
import type { Head, Tree } from '../records/tree.js';
import { type Worktree, WORKTREE_HEAD } from './worktree.js';

const MOVES_BETWEEN_PACKS = 100;
const LARGE_FILE_BYTES = 512 * 1024;

/** With `auto-commit: off`, the unpublished commit that writes are folded into. */
interface OpenCommit {
  commit: string;
  parent: string | undefined;
  subjects: string[];
}

/** The sync branch with what follows it: the hidden worktree, and a checkout of the branch. Use it under the lock. */
export class Branch {
  head: Head;
  /** What the ledger started from, if this session copied it from the remote-tracking branch. */
  joined: Tree | undefined;
  /** There was no commit to start from when this session began. */
  readonly isNew: boolean;
  readonly #worktree: Worktree;
  readonly #openCommitPath: string;
  #moves: number;

  constructor(
    readonly store: Store,
    /** Changes `head` only, and writes nothing. */
    readonly isInMemory: boolean,
  ) {
    this.#worktree = store.openWorktree();
    this.#openCommitPath = join(store.repo.stateDir, 'open-commit.json');
    this.#moves = this.#worktree.manifest?.moves ?? 0;
    const tip = readRef(store.repo, store.ref);
    this.head = { commit: tip, tree: store.treeAt(tip) };
    store.follow(this.head.tree);
    if (tip === undefined) this.#start();
    else if (this.#worktree.shows(store.branch, tip) && this.#worktree.damagedPaths().length === 0)
      isKnownFormat(this.head.tree.bytes(FORMAT_PATH), store.branch);
    else this.#adopt(tip, []);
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

  commit(planned: PlannedCommit, { mayFold = false } = {}): void {
    const { store } = this;
    const tree = withFormatMarker(planned.tree);
    store.follow(tree);
    if (this.isInMemory) this.head = { commit: this.head.commit, tree };
    else if (mayFold && !store.options.autoCommit) this.#fold({ ...planned, tree });
    else this.moveTo(writeCommits(store, this.head, [{ ...planned, tree }]), planned.message.split('\n')[0] ?? '');
  }

  /** Ends folding, before the tip may be published. A subject replaces the folded commit's own. */
  seal(subject?: string): void {
    const open = this.#openCommit();
    if (this.isInMemory || !open) return;
    if (subject !== undefined)
      this.#replaceOpen(open, { tree: this.head.tree, message: commitMessage(subject, open.subjects.join('\n')) });
    removeFile(this.#openCommitPath);
  }

  /** The one place where the branch moves. Everything after the ref's update can be done again after a kill. */
  moveTo(head: Head, reason: string, alsoUpdate: readonly RefUpdate[] = []): void {
    const { repo, ref } = this.store;
    if (this.isInMemory || head.commit === this.head.commit) this.#move(head, reason, alsoUpdate);
    else withCheckoutsLocked(repo, ref, () => this.#move(head, reason, alsoUpdate));
  }

  #move(head: Head, reason: string, alsoUpdate: readonly RefUpdate[]): void {
    const { repo, ref } = this.store;
    const previous = this.head;
    if (!this.isInMemory) {
      const hasMoved = head.commit !== previous.commit;
      const moves: RefUpdate[] = hasMoved ? [{ ref, to: head.commit, from: previous.commit ?? null }] : [];
      const worktreeHead: RefUpdate[] =
        hasMoved && this.#worktree.isAttached ? [{ ref: WORKTREE_HEAD, to: head.commit }] : [];
      updateRefs(repo, [...moves, ...alsoUpdate, ...worktreeHead], reason);
    }
    this.head = head;
    if (head.commit !== previous.commit) this.#follow(previous.tree);
  }

  packIfDue(): void {
    const { repo, ref, branch } = this.store;
    if (this.#moves < MOVES_BETWEEN_PACKS || this.head.commit === undefined) return;
    const { commit, tree } = this.head;
    afterCommitPoint(this.store, "The ledger's objects were not packed; `git gc` does that.", () => {
      this.#worktree.update(branch, commit, tree, 0);
      packLedger(repo, ref, { isLarge: [...tree.entries.values()].some(({ size }) => size > LARGE_FILE_BYTES) });
    });
  }

  /** With no branch: the worktree's HEAD if the branch was deleted, else the remote's ledger, else nothing yet. */
  #start(): void {
    const { store } = this;
    const remote = store.remote();
    refuseCodeBranch(store.repo, store.branch, remote ? [remote.name] : []);
    const tracking = remote && readRef(store.repo, remote.trackingRef);
    const { manifest } = this.#worktree;
    const last =
      tracking === undefined || (manifest?.branch ?? store.branch) === store.branch
        ? (this.#worktree.head ?? manifest?.commit)
        : undefined;
    if (last !== undefined && hasCommit(store.repo, last)) {
      this.#adopt(last, [{ ref: store.ref, to: last, from: null }]);
      store.notify({
        level: 'info',
        message: `There was no branch ${store.branch}. It now continues from the ledger's last commit, ${last.slice(0, 8)}.`,
      });
    } else if (remote && tracking !== undefined) {
      // An earlier mark stays, so that a rewritten remote is still noticed.
      const synced = readRef(store.repo, remote.syncedRef) ?? tracking;
      this.#adopt(synced, [
        { ref: store.ref, to: synced, from: null },
        { ref: remote.syncedRef, to: synced },
      ]);
      this.joined = this.head.tree;
    }
  }

  /** Takes over a commit that this program did not leave here, after checking it. */
  #adopt(commit: string, updates: RefUpdate[]): void {
    const { store } = this;
    const { manifest } = this.#worktree;
    const isOurs = manifest?.branch === store.branch && hasCommit(store.repo, manifest.commit);
    const [tree, good] = [store.treeAt(commit), store.treeAt(isOurs ? manifest.commit : undefined)];
    if (!isKnownFormat(tree.bytes(FORMAT_PATH), store.branch) && !isOurs) throw notALedger(store.branch);
    if (isOurs && !this.isInMemory) keepIfLeftBehind(store, this.#worktree.head, commit);
    store.follow(tree);
    const repair = repairCommit(store, commit, tree, { good, previous: good });
    this.head = { commit, tree };
    if (!this.isInMemory) updateRefs(store.repo, updates, 'start the branch');
    // The manifest vouches for its commit, so it is written only once that is sound.
    if (repair) this.commit(repair);
    else this.#follow(isOurs ? good : tree);
  }

  #follow(previous: Tree): void {
    const { store, head } = this;
    store.follow(head.tree);
    if (this.isInMemory || head.commit === undefined) return;
    store.rememberTree(head.commit, head.tree);
    const { commit, tree } = head;
    afterCommitPoint(store, 'The hidden worktree or a checkout of the branch is behind.', () => {
      for (const checkout of checkoutsOf(store.repo, store.ref)) moveCheckout(checkout, previous, tree);
      this.#worktree.update(store.branch, commit, tree, ++this.#moves);
    });
  }

  #openCommit(): OpenCommit | undefined {
    const open = readState<OpenCommit | null>(this.#openCommitPath);
    return open && open.commit === this.head.commit ? open : undefined;
  }

  #fold(planned: PlannedCommit): void {
    const open = this.#openCommit() ?? { commit: '', parent: this.head.commit, subjects: [] };
    const subjects = [...open.subjects, planned.message.replace(/ \[skip ci\][^]*/, '')];
    this.#replaceOpen(
      open,
      subjects.length === 1
        ? planned
        : { ...planned, message: commitMessage(`${subjects.length} changes`, subjects.join('\n')) },
    );
    if (this.head.commit === open.parent) removeFile(this.#openCommitPath);
    else replaceFile(this.#openCommitPath, JSON.stringify({ commit: this.head.commit, parent: open.parent, subjects }));
  }

  #replaceOpen({ parent }: OpenCommit, planned: PlannedCommit): void {
    this.moveTo(
      writeCommits(this.store, { commit: parent, tree: this.store.treeAt(parent) }, [planned]),
      'fold writes',
    );
  }
}

export function withFormatMarker(tree: Tree): Tree {
  return tree.entries.has(FORMAT_PATH) ? tree : tree.with([[FORMAT_PATH, tree.blobs.add(FORMAT_MARKER)]]);
}
