import { join } from 'node:path';
import { readState, removeFile, replaceFile } from '../disk/files.js';
import { type RefUpdate, updateRefs } from '../git/refs.js';
import { withHostFile } from '../records/host-file.js';
import type { Head, Tree } from '../records/tree.js';
import { keepIfLeftBehind, keepRewritten } from './backups.js';
import { Branch, type CommitOptions } from './branch.js';
import { mendBrokenBranch } from './broken-refs.js';
import { checkoutsOf, moveCheckout, withCheckoutsLocked } from './checked-out.js';
import { commitMessage, type PlannedCommit, writeCommits } from './commit-writer.js';
import { onlyWarn } from './only-warn.js';
import type { Store } from './store.js';
import { lineTrailersOf, reflogLine, subjectOf, withTrailers, writeTrailer } from './versions/sources.js';
import { newWriteId, noteWrite } from './write-journal.js';
import { WORKTREE_HEAD } from './worktree.js';

export const NOTHING_IS_LOST = 'The ledger has every change.';

/** With `auto-commit: off`, the unpublished commit that writes are folded into. */
interface OpenCommit {
  commit: string;
  parent: string | undefined;
  subjects: string[];
  /** Of the lines that it took in. */
  trailers?: string[];
  writes?: FoldedWrite[];
}

/** The commits around one write. Folding has replaced them, but git keeps them for a time. */
interface FoldedWrite {
  id: string;
  subject: string;
  before: string | undefined;
  after: string | undefined;
}

/** A write in the commit at the tip, while that is still open. */
export function foldedWrite(store: Store, tip: string, id: string): FoldedWrite | undefined {
  return openCommitAt(store, tip)?.writes?.find((write) => write.id === id);
}

function openCommitAt(store: Store, tip: string | undefined): OpenCommit | undefined {
  const open = readState<OpenCommit | null>(openCommitPath(store));
  return open && open.commit === tip ? open : undefined;
}

function openCommitPath({ branchDir }: Store): string {
  return join(branchDir, 'open-commit.json');
}

/** The branch in git, with what follows it: the hidden worktree, and any checkout of the branch. */
export class StoredBranch extends Branch {
  readonly #openCommitPath = openCommitPath(this.store);

  override open(): void {
    mendBrokenBranch(this.store);
    super.open();
  }

  override seal(subject?: string): void {
    const open = this.#openCommit();
    if (!open) return;
    const alone = open.subjects.length === 1 ? (open.writes ?? []) : [];
    const trailers = [...(open.trailers ?? []), ...alone.map(({ id }) => writeTrailer(id))];
    if (subject !== undefined)
      this.#replaceTip(open.parent, {
        tree: this.head.tree,
        message: withTrailers(commitMessage([subject, ...open.subjects].join('\n')), trailers),
      });
    removeFile(this.#openCommitPath);
  }

  /** The one place where the branch moves. Everything after the ref's update can be done again after a kill. */
  override moveTo(head: Head, reason: string, alsoUpdate: readonly RefUpdate[] = []): void {
    const { repo, ref } = this.store;
    const previous = this.head;
    if (head.commit === previous.commit) {
      updateRefs(repo, alsoUpdate, reason);
      this.head = head;
      return;
    }
    withCheckoutsLocked(repo, ref, () => {
      const updates: RefUpdate[] = [{ ref, to: head.commit, from: previous.commit ?? null }, ...alsoUpdate];
      if (this.worktree.isAttached) updates.push({ ref: WORKTREE_HEAD, to: head.commit });
      updateRefs(repo, updates, reason);
      this.head = head;
      this.showHead(previous.tree);
    });
  }

  override keepHistory(): void {
    keepRewritten(this.store.repo, this.head.commit);
  }

  protected override append(planned: PlannedCommit, { mayFold, isUndoable }: CommitOptions): void {
    const id = isUndoable ? newWriteId() : undefined;
    const marked =
      id === undefined ? planned : { ...planned, message: withTrailers(planned.message, [writeTrailer(id)]) };
    const [subject = 'commit'] = planned.message.split('\n');
    if (mayFold && !this.store.options.autoCommit) this.#fold(marked, id);
    else this.moveTo(writeCommits(this.store, this.head, [marked]), reflogLine(subject, id));
    if (id !== undefined) noteWrite(this.store, id);
  }

  protected override keepIfLeftBehind(tip: string): void {
    keepIfLeftBehind(this.store, this.worktree.head, tip);
  }

  protected override createRefs(updates: readonly RefUpdate[]): void {
    updateRefs(this.store.repo, updates, 'start the branch');
  }

  protected override showHead(previous: Tree): void {
    const { store } = this;
    const { commit, tree } = this.head;
    store.follow(tree);
    if (commit === undefined) return;
    store.rememberTree(commit, tree);
    onlyWarn(store, `The hidden worktree or a checkout of the branch is behind. ${NOTHING_IS_LOST}`, () => {
      for (const checkout of checkoutsOf(store.repo, store.ref)) moveCheckout(checkout, previous, tree);
      this.worktree.update(store.branch, commit, tree);
    });
  }

  #openCommit(): OpenCommit | undefined {
    return openCommitAt(this.store, this.head.commit);
  }

  #fold(planned: PlannedCommit, id: string | undefined): void {
    const before = this.head.commit;
    const open = this.#openCommit();
    const parent = open ? open.parent : this.head.commit;
    const subject = subjectOf(planned.message);
    const subjects = [...(open?.subjects ?? []), subject];
    const trailers = [...(open?.trailers ?? []), ...lineTrailersOf(planned)];
    const folded = withTrailers(commitMessage([`${subjects.length} changes`, ...subjects].join('\n')), trailers);
    const message = subjects.length === 1 ? planned.message : folded;
    this.#replaceTip(parent, { ...planned, message });
    const { commit } = this.head;
    const writes = [...(open?.writes ?? []), ...(id === undefined ? [] : [{ id, subject, before, after: commit }])];
    onlyWarn(this.store, `The next write starts a new commit. ${NOTHING_IS_LOST}`, () => {
      // A write that undoes the earlier ones leaves no commit to fold into.
      if (commit === parent) removeFile(this.#openCommitPath);
      else replaceFile(this.#openCommitPath, JSON.stringify({ commit, parent, subjects, trailers, writes }));
    });
  }

  #replaceTip(parent: string | undefined, planned: PlannedCommit): void {
    const { store } = this;
    const base = { commit: parent, tree: store.treeAt(parent) };
    const tree = withHostFile(base.tree, planned.tree);
    this.moveTo(writeCommits(store, base, [{ ...planned, tree }]), 'fold writes');
  }
}
