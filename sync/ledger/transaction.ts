import { join } from 'node:path';
import { LedgerError } from '../../merge/error.js';
import { afterCommitPoint } from '../store/after-commit-point.js';
import { Branch } from '../store/branch.js';
import { isReadOnlyError } from '../disk/files.js';
import type { Release } from '../disk/flock.js';
import { acquireFolderLock, acquireLock } from '../disk/lock.js';
import { wouldBeTakenIn } from '../exports/read-only-write.js';
import { followMovedExports, refreshExports } from '../exports/refresh.js';
import { scanExports, type UnreadableExport } from '../exports/scan.js';
import { SeenVersions } from '../exports/seen-versions.js';
import { ExportState } from '../exports/state.js';
import { takeIn, type TakeInTarget } from '../exports/take-in.js';
import { attributeToActor } from '../store/conflict-authors.js';
import { commitsBetween, RecordHistory } from '../store/record-history.js';
import { sourceTrailer } from '../store/sources.js';
import type { Store } from '../store/store.js';
import type { Written } from '../records/draft.js';
import { BOOKKEEPING, TAGS, TOMBSTONES } from '../records/bookkeeping.js';
import { commitMessage } from '../store/commit-writer.js';
import { storeConflict } from '../records/conflicts.js';
import { Draft } from '../records/draft.js';
import { relinkRestored } from '../records/restored-links.js';
import { recordDeletions } from '../records/tombstones.js';
import type { Head } from '../records/tree.js';
import type { StoredConflict } from '../records/types.js';

export interface TransactionOptions {
  /** `read` never writes a tracked file. `take-in` writes no export. `preview` writes nothing at all. */
  purpose: 'read' | 'write' | 'take-in' | 'preview';
  /** The subject of the commit that takes in edited exports. */
  subject?: string | undefined;
  /** For a caller that reports unreadable exports itself. */
  isQuietAboutBadLines?: boolean;
}

const MIN_LOCK_WAIT = 10_000;
const MAX_REFRESH_ROUNDS = 3;

export async function withTransaction<T>(
  store: Store,
  options: TransactionOptions,
  work: (transaction: Transaction) => T,
): Promise<T> {
  const { release, isReadOnly } = await lockClone(store);
  try {
    const transaction = new Transaction(store, options, isReadOnly);
    transaction.takeIn();
    try {
      return work(transaction);
    } finally {
      transaction.finish();
    }
  } finally {
    release();
  }
}

/** The time during which one process has the ledger to itself. */
export class Transaction {
  readonly branch: Branch;
  /** The conflicts that taking in raised. */
  readonly conflicts: StoredConflict[] = [];
  unreadable: UnreadableExport[] = [];
  readonly #exports: ExportState;
  /** The ledger before anything was taken in. */
  readonly #stored: Head;

  constructor(
    readonly store: Store,
    readonly options: TransactionOptions,
    /** With a read-only `.git`, writes go to the exports alone. */
    readonly isReadOnly: boolean,
  ) {
    const isInMemory = isReadOnly || options.purpose === 'preview';
    this.branch = new Branch(store, isInMemory);
    this.#exports = new ExportState(store, isInMemory);
    this.#stored = this.branch.head;
    // If the ledger was lost, the exports may be all that is left of its unpublished records.
    const wasLost = (this.branch.isNew || this.branch.joined) && this.#exports.branch === store.branch;
    if (wasLost) this.#exports.entries.clear();
    if (wasLost && !isInMemory) new SeenVersions(store).forget();
  }

  get head(): Head {
    return this.branch.head;
  }

  write<T>(change: (draft: Draft) => Written<T>): T {
    const draft = new Draft(this.head.tree);
    const { subject, value } = change(draft);
    if (draft.isEmpty) return value;
    const dropped = relinkRestored(draft, new RecordHistory(this.store, commitsBetween(undefined, this.head.commit)));
    for (const conflict of attributeToActor(this.store, this.head, dropped)) storeConflict(draft, conflict);
    recordDeletions(draft, this.store.identity.actor, 'command');
    const tree = draft.toTree();
    if (this.isReadOnly) this.#writeToExports(draft, { ...this.head, tree });
    // A tag names a commit, so that commit must not be folded into a later one.
    this.branch.commit({ tree, message: commitMessage(subject) }, { mayFold: !draft.changes.has(TAGS) });
    return value;
  }

  takeIn(): void {
    const { store, options, branch } = this;
    const { changed, unreadable } = scanExports(store, this.#exports, this.head.tree);
    this.unreadable = unreadable;
    const commit: TakeInTarget['commit'] = (planned, source) => {
      const { subject } = options;
      const message = subject === undefined ? planned.message : commitMessage(subject, sourceTrailer(source));
      // A change from git keeps its author and its trailer, by which other clones' merges know it.
      branch.commit({ ...planned, message }, { mayFold: source !== 'git' });
    };
    const target = { store, state: this.#exports, tip: this.head.commit, currentTree: () => this.head.tree, commit };
    if (changed.length > 0) for (const conflict of takeIn(target, changed)) this.conflicts.push(conflict);
    if (followMovedExports(store, this.#exports, (path) => this.#isReadable(path))) this.takeIn();
  }

  finish(): void {
    const { purpose, isQuietAboutBadLines } = this.options;
    if (purpose !== 'preview' && !this.isReadOnly) {
      if (purpose !== 'take-in') afterCommitPoint(this.store, 'The exports are out of date.', () => this.#export());
      afterCommitPoint(this.store, 'What was exported could not be noted.', () => this.#exports.save());
      this.branch.packIfDue();
    }
    if (isQuietAboutBadLines) return;
    for (const { message, hint } of this.unreadable) this.store.notify({ level: 'warning', message, hint });
  }

  #export(): void {
    const { store, options, branch } = this;
    const writesTracked =
      (options.purpose === 'write' && store.options.writesTrackedExports) || branch.isCheckedOutHere;
    for (let round = 1; !this.#refresh(this.head, writesTracked) && round < MAX_REFRESH_ROUNDS; round++) this.takeIn();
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

  #writeToExports(draft: Draft, head: Head): void {
    const paths = draft.base.changedPaths(head.tree).filter((path) => this.store.schema.tableAt(path) !== undefined);
    const needsBranch = [...draft.changes.keys()].some((table) => BOOKKEEPING.has(table) && table !== TOMBSTONES);
    const blocked = this.unreadable.find(({ path }) => paths.includes(path));
    if (blocked) throw new LedgerError(blocked.code, blocked.message, blocked.hint);
    const hasCheckout = this.store.repo.checkout !== undefined;
    if (needsBranch || !hasCheckout || !wouldBeTakenIn(this.store, this.#stored, head.tree, paths))
      throw readOnlyError(this.store);
    if (!this.#refresh(head, true, paths))
      throw new LedgerError(
        'LOCKED',
        'Another program changed the export during this write.',
        'Run the command again.',
      );
    this.store.notify({
      level: 'info',
      message: 'The git folder is read-only, so this is saved in the export alone.',
      hint: 'The next `sl` command that may write there takes it in.',
    });
  }
}

export function readOnlyError({ repo }: Store): LedgerError {
  const hint = 'Edits in the exports are safe. Run the command again where that folder can be written.';
  return new LedgerError('READ_ONLY_REPOSITORY', `This needs to write to ${repo.commonDir}, which is read-only.`, hint);
}

async function lockClone({ repo, options }: Store): Promise<{ release: Release; isReadOnly: boolean }> {
  const wait = Math.max(options.timeoutMs, MIN_LOCK_WAIT);
  try {
    return { release: await acquireLock(join(repo.stateDir, 'lock'), wait), isReadOnly: false };
  } catch (error) {
    if (!isReadOnlyError(error)) throw error;
    return { release: await acquireFolderLock(repo.commonDir, wait), isReadOnly: true };
  }
}
