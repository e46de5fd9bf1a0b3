import { followMovedExports, refreshExports } from '../exports/refresh.js';
import { scanExports, type UnreadableExport } from '../exports/scan.js';
import { SeenVersions } from '../exports/seen-versions.js';
import { ExportState, writesTrackedExports } from '../exports/state.js';
import { takeIn, type TakeInTarget } from '../exports/take-in.js';
import { warnOfSecrets } from '../guards/secret-finds.js';
import { attributeToActor } from '../store/conflict-authors.js';
import type { Branch } from '../store/branch.js';
import { onlyWarn } from '../store/only-warn.js';
import { PreviewBranch } from '../store/preview-branch.js';
import { NOTHING_IS_LOST, StoredBranch } from '../store/stored-branch.js';
import { commitsBetween, RecordHistory } from '../store/versions/record-history.js';
import { withTrailers } from '../store/versions/sources.js';
import type { Store } from '../store/store.js';
import { startUpkeepIfDue } from '../store/upkeep/start.js';
import { TAGS } from '../records/bookkeeping.js';
import { commitMessage } from '../store/commit-writer.js';
import { storeConflict } from '../records/conflicts/conflicts.js';
import { Draft, type Written } from '../records/draft.js';
import { relinkRestored } from '../records/links/restored-links.js';
import { recordDeletions } from '../records/tombstones.js';
import { listChanges } from '../records/tree-diff.js';
import type { Head } from '../records/tree.js';
import type { StoredConflict } from '../records/types.js';
import { lockClone } from './clone-lock.js';
import { writeToExports } from './read-only-write.js';

export interface TransactionOptions {
  /** `read` never writes a tracked file. `take-in` writes no export. `preview` writes nothing at all. */
  purpose: 'read' | 'write' | 'take-in' | 'preview';
  /** The subject of the commit that takes in edited exports. */
  subject?: string | undefined;
  /** For a caller that reports unreadable exports itself. */
  isQuietAboutBadLines?: boolean;
}

const MAX_REFRESH_ROUNDS = 3;

/** The path of every write: lock, open, take in, the caller's writes and their commits, export. */
export async function withTransaction<T>(
  store: Store,
  options: TransactionOptions,
  work: (transaction: Transaction) => T,
): Promise<T> {
  const { release, isReadOnly } = await lockClone(store);
  try {
    const transaction = openTransaction(store, options, isReadOnly);
    transaction.followSwitch();
    transaction.takeIn();
    const outcome = attempt(() => work(transaction));
    // Work that fails may follow commits that stand, such as a merge that ends in a waiting conflict.
    transaction.export();
    if (!options.isQuietAboutBadLines) transaction.warnOfUnreadable();
    if ('error' in outcome) throw outcome.error;
    return outcome.value;
  } finally {
    release();
  }
}

function openTransaction(store: Store, options: TransactionOptions, isReadOnly: boolean): Transaction {
  const isPreview = isReadOnly || options.purpose === 'preview';
  const worktree = store.openWorktree();
  const branch = isPreview ? new PreviewBranch(store, worktree) : new StoredBranch(store, worktree);
  branch.open();
  const exports = new ExportState(store, isPreview);
  // If the ledger was lost, the exports may be all that is left of its unpublished records. So they count as unseen.
  if ((branch.isNew || branch.joined) && exports.branch === store.branch) {
    exports.entries.clear();
    if (!isPreview) new SeenVersions(store).forget();
  }
  return new Transaction(branch, exports, options, isReadOnly);
}

function attempt<T>(work: () => T): { value: T } | { error: unknown } {
  try {
    return { value: work() };
  } catch (error) {
    return { error };
  }
}

/** The time during which one process has the ledger to itself. Its steps are below, in order. */
export class Transaction {
  readonly store: Store;
  /** The conflicts that taking in raised. */
  readonly conflicts: StoredConflict[] = [];
  unreadable: UnreadableExport[] = [];
  readonly #exports: ExportState;
  /** False on a data branch that the checkout is not on, as when a claim goes to main from another. */
  readonly #usesExports: boolean;
  /** The ledger before anything was taken in. */
  readonly #stored: Head;

  constructor(
    readonly branch: Branch,
    exports: ExportState,
    readonly options: TransactionOptions,
    /** With a read-only `.git`, writes go to the exports alone. */
    readonly isReadOnly: boolean,
  ) {
    this.store = branch.store;
    this.#exports = exports;
    this.#usesExports = options.purpose === 'take-in' || this.store.isCurrentHere();
    this.#stored = branch.head;
  }

  get head(): Head {
    return this.branch.head;
  }

  /**
   * Hands the exports over from the data branch that they showed. That is noted before any is written: after a kill,
   * a file that only this branch has would else be taken into the other.
   */
  followSwitch(): void {
    const { branch: shown = this.store.branch } = this.#exports;
    if (this.#usesExports && shown !== this.store.branch) this.#exports.handOver();
  }

  /** Commits what other programs changed in the exports. An export that has to move is read again at its new place. */
  takeIn(): void {
    if (!this.#usesExports) return;
    do this.#takeInChanged();
    while (followMovedExports(this.store, this.#exports, (path) => this.#isReadable(path)));
  }

  /** Lets `change` fill a draft, and commits that unless it is empty. */
  write<T>(change: (draft: Draft) => Written<T>): T {
    const draft = new Draft(this.head.tree);
    const written = change(draft);
    if (!draft.isEmpty) this.#commit(draft, written);
    return written.value;
  }

  /** Completes the draft with the links of restored records and the tombstones of deleted ones. */
  #commit(draft: Draft, { subject, isAutomatic = false }: Written<unknown>): void {
    const dropped = relinkRestored(draft, new RecordHistory(this.store, commitsBetween(undefined, this.head.commit)));
    for (const conflict of attributeToActor(this.store, this.head, dropped)) storeConflict(draft, conflict);
    recordDeletions(draft, this.store.identity.actor, 'command');
    const tree = draft.toTree();
    if (this.isReadOnly) {
      const refresh = (paths: string[]): boolean => this.#refresh({ ...this.head, tree }, true, paths);
      const { store, unreadable } = this;
      writeToExports({ store, stored: this.#stored, unreadable, usesExports: this.#usesExports, refresh }, draft, tree);
    }
    // A tag names a commit, so that commit must not be folded into a later one.
    const mayFold = !draft.changes.has(TAGS);
    this.branch.commit({ tree, message: commitMessage(subject) }, { mayFold, isUndoable: !isAutomatic });
    warnOfSecrets(this.store, listChanges(draft.changes));
  }

  /** Brings the exports up to the head. The commits stand by now, and the next command repeats whatever fails here. */
  export(): void {
    const { store, branch } = this;
    if (branch instanceof PreviewBranch) return;
    if (this.#usesExports && this.options.purpose !== 'take-in')
      onlyWarn(store, `The exports are out of date. ${NOTHING_IS_LOST}`, () => this.#refreshAll());
    if (this.#usesExports) this.#saveExports();
    startUpkeepIfDue(store, branch.head);
  }

  warnOfUnreadable(): void {
    for (const { message, hint } of this.unreadable) this.store.notify({ level: 'warning', message, hint });
  }

  #takeInChanged(): void {
    const { store, options, branch } = this;
    const { changed, unreadable } = scanExports(store, this.#exports, this.head.tree);
    this.unreadable = unreadable;
    if (changed.length === 0) return;
    const commit: TakeInTarget['commit'] = ({ tree, subject, trailers, author, source, changes }) => {
      const message = withTrailers(commitMessage(options.subject ?? subject), trailers);
      // A change from git keeps its author, and the trailer by which older programs count it once.
      branch.commit({ tree, message, author }, { mayFold: source !== 'git' });
      warnOfSecrets(store, changes);
    };
    for (const conflict of takeIn({ store, state: this.#exports, head: this.head, commit }, changed))
      this.conflicts.push(conflict);
    // After a kill, a line that was read again could look old beside the write that follows.
    this.#saveExports();
  }

  /** An editor may save an export while we write it. Its edit is then taken in, and the export is written again. */
  #refreshAll(): void {
    const { store, options, branch } = this;
    const writesTracked = (options.purpose === 'write' && writesTrackedExports(store)) || branch.isCheckedOutHere;
    for (let round = 1; round <= MAX_REFRESH_ROUNDS; round++) {
      if (round > 1) this.takeIn();
      if (this.#refresh(this.head, writesTracked)) return;
    }
  }

  #saveExports(): void {
    onlyWarn(this.store, `What was exported could not be noted. ${NOTHING_IS_LOST}`, () => this.#exports.save());
  }

  #isReadable(path: string): boolean {
    return !this.unreadable.some((file) => file.path === path);
  }

  #refresh(head: Head, writesTracked: boolean, only?: readonly string[]): boolean {
    return refreshExports(this.store, this.#exports, head.tree, {
      writesTracked,
      isWanted: (path) => this.#isReadable(path) && (only?.includes(path) ?? true),
    });
  }
}
