import { join } from 'node:path';
import { LedgerError } from '../merge/error.js';
import { Branch } from './branch.js';
import { isReadOnlyError } from './disk/files.js';
import type { Release } from './disk/flock.js';
import { acquireFolderLock, acquireLock } from './disk/lock.js';
import { refreshExports } from './exports/refresh.js';
import { scanExports, type UnreadableExport } from './exports/scan.js';
import { ExportState } from './exports/state.js';
import { takeIn } from './exports/take-in.js';
import type { Ledger, Written } from './ledger.js';
import { BOOKKEEPING, TAGS, TOMBSTONES } from './store/bookkeeping.js';
import { commitMessage } from './store/commit-writer.js';
import { storeConflict } from './store/conflicts.js';
import { Draft } from './store/draft.js';
import { relinkRevived } from './store/revived.js';
import { recordDeletions } from './store/tombstones.js';
import type { Head } from './store/tree.js';
import type { StoredConflict } from './types.js';

export interface SessionOptions {
  /** `read` never writes a tracked file. `preview` writes nothing at all. */
  purpose: 'read' | 'write' | 'preview';
  /** The subject of the commit that takes in edited exports. */
  subject?: string | undefined;
  /** For a caller that reports unreadable exports itself. */
  isQuietAboutBadLines?: boolean;
}

const MIN_LOCK_WAIT = 10_000;
const MAX_REFRESH_ROUNDS = 3;

export async function withSession<T>(
  ledger: Ledger,
  options: SessionOptions,
  work: (session: Session) => T,
): Promise<T> {
  const { release, isReadOnly } = await lockClone(ledger);
  try {
    const session = new Session(ledger, options, isReadOnly);
    session.takeIn();
    try {
      return work(session);
    } finally {
      session.finish();
    }
  } finally {
    release();
  }
}

/** The time during which one process has the ledger to itself. */
export class Session {
  readonly branch: Branch;
  /** The conflicts that taking in raised. */
  readonly conflicts: StoredConflict[] = [];
  unreadable: UnreadableExport[] = [];
  readonly #exports: ExportState;

  constructor(
    readonly ledger: Ledger,
    readonly options: SessionOptions,
    /** With a read-only `.git`, writes go to the exports alone. */
    readonly isReadOnly: boolean,
  ) {
    const isInMemory = isReadOnly || options.purpose === 'preview';
    this.branch = new Branch(ledger, isInMemory);
    this.#exports = new ExportState(ledger, isInMemory);
  }

  get head(): Head {
    return this.branch.head;
  }

  write<T>(change: (draft: Draft) => Written<T>): T {
    const draft = new Draft(this.head.tree);
    const { subject, value } = change(draft);
    if (draft.isEmpty) return value;
    for (const conflict of relinkRevived(draft)) storeConflict(draft, conflict);
    recordDeletions(draft, this.ledger.identity.actor, 'command');
    const tree = draft.toTree();
    if (this.isReadOnly) this.#writeToExports(draft, { ...this.head, tree });
    // A tag names a commit, so that commit must not be folded into a later one.
    this.branch.commit({ tree, message: commitMessage(subject) }, { mayFold: !draft.changes.has(TAGS) });
    return value;
  }

  takeIn(): void {
    const { changed, unreadable } = scanExports(this.ledger, this.#exports);
    this.unreadable = unreadable;
    if (changed.length === 0) return;
    const draft = new Draft(this.head.tree);
    const taken = takeIn({ ledger: this.ledger, state: this.#exports, head: this.head, draft }, changed);
    recordDeletions(draft, this.ledger.identity.actor, 'export');
    if (!draft.isEmpty)
      this.branch.commit(
        { tree: draft.toTree(), message: commitMessage(this.options.subject ?? taken.subject, taken.trailer) },
        { mayFold: true },
      );
    for (const conflict of taken.conflicts) this.conflicts.push(conflict);
    // Only now that the ledger has them may these contents count as seen.
    for (const file of changed) this.#exports.remember(file);
  }

  finish(): void {
    const { purpose, isQuietAboutBadLines } = this.options;
    if (purpose !== 'preview' && !this.isReadOnly) {
      const writesTracked =
        (purpose === 'write' && this.ledger.options.writesTrackedExports) || this.branch.isCheckedOutHere;
      for (let round = 1; !this.#refresh(this.head, writesTracked) && round < MAX_REFRESH_ROUNDS; round++)
        this.takeIn();
      this.#exports.save();
      this.branch.packIfDue();
    }
    if (isQuietAboutBadLines) return;
    for (const { message, hint } of this.unreadable) this.ledger.notify({ level: 'warning', message, hint });
  }

  #refresh(head: Head, writesTracked: boolean, only?: readonly string[]): boolean {
    const skipped = new Set(this.unreadable.map(({ path }) => path));
    return refreshExports(this.ledger, this.#exports, head.tree, {
      writesTracked,
      isWanted: (path) => !skipped.has(path) && (only?.includes(path) ?? true),
    });
  }

  #writeToExports(draft: Draft, head: Head): void {
    const paths = draft.base.changedPaths(head.tree).filter((path) => this.ledger.schema.tableAt(path) !== undefined);
    const needsBranch = [...draft.changes.keys()].some((table) => BOOKKEEPING.has(table) && table !== TOMBSTONES);
    // An emptied export would be read as a missing one, not as a deletion.
    if (
      needsBranch ||
      this.ledger.repo.checkout === undefined ||
      paths.some((path) => head.tree.entries.get(path)?.size === 0)
    )
      throw readOnlyError(this.ledger);
    const blocked = this.unreadable.find(({ path }) => paths.includes(path));
    if (blocked) throw new LedgerError(blocked.code, blocked.message, blocked.hint);
    if (!this.#refresh(head, true, paths))
      throw new LedgerError(
        'LOCKED',
        'Another program changed the export during this write.',
        'Run the command again.',
      );
    this.ledger.notify({
      level: 'info',
      message: 'The git folder is read-only, so this is saved in the export alone.',
      hint: 'The next `sl` command that may write there takes it in.',
    });
  }
}

export function readOnlyError({ repo }: Ledger): LedgerError {
  const hint = 'Edits in the exports are safe. Run the command again where that folder can be written.';
  return new LedgerError('READ_ONLY_REPOSITORY', `This needs to write to ${repo.commonDir}, which is read-only.`, hint);
}

async function lockClone({ repo, options }: Ledger): Promise<{ release: Release; isReadOnly: boolean }> {
  const wait = Math.max(options.timeoutMs, MIN_LOCK_WAIT);
  try {
    return { release: await acquireLock(join(repo.stateDir, 'lock'), wait), isReadOnly: false };
  } catch (error) {
    if (!isReadOnlyError(error)) throw error;
    return { release: await acquireFolderLock(repo.commonDir, wait), isReadOnly: true };
  }
}
