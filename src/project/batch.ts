import { LedgerError } from '../../merge/error.js';
import { sleep } from '../../sync/disk/lock.js';
import { bookkeepingPath, TOMBSTONES } from '../../sync/records/bookkeeping.js';
import { Draft, type Written } from '../../sync/records/draft.js';
import type { Head, Tree } from '../../sync/records/tree.js';
import type { Notice } from '../../sync/records/types.js';
import { usageError } from '../text/errors.js';

const MAX_NAMED_IN_SUBJECT = 3;
const MAX_ATTEMPTS = 20;
const PAUSE_STEP_MS = 25;

interface Target {
  head(): Promise<Head>;
  write<T>(change: (draft: Draft) => Written<T>): Promise<T>;
  notify: (notice: Notice) => void;
}

/**
 * Runs the work on a batch, and commits that. The work may wait for anything, so it runs outside the clone's lock,
 * and runs again if another process wrote meanwhile. Only the notices of its last run are passed on.
 */
export async function runInOneCommit<T>(
  target: Target,
  work: (batch: Batch, notify: Target['notify']) => Promise<T>,
): Promise<T> {
  for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
    const batch = new Batch(await target.head());
    let notices: Notice[] = [];
    try {
      const value = await work(batch, (notice) => notices.push(notice)).finally(() => batch.close());
      if (batch.isEmpty || (await commitUnlessMoved(target, batch))) return value;
      notices = [];
    } finally {
      for (const notice of notices) target.notify(notice);
    }
    await sleep(Math.random() * attempt * PAUSE_STEP_MS);
  }
  throw new LedgerError(
    'LOCKED',
    `Other writes changed the ledger during each of ${MAX_ATTEMPTS} tries. Nothing of this batch was saved.`,
    'Run it again, or split it into smaller batches.',
  );
}

function commitUnlessMoved(target: Target, batch: Batch): Promise<boolean> {
  return target.write((draft) => {
    const isUnmoved = batch.beganAt(draft.base);
    if (isUnmoved) batch.copyTo(draft);
    return { subject: batch.subject, value: isUnmoved };
  });
}

/** Writes that wait in memory to become one commit. Each sees those before it. */
export class Batch {
  /** The commit that the batch began at, and its tree with the writes so far. */
  head: Head;
  readonly #draft: Draft;
  readonly #subjects: string[] = [];
  #isOpen = true;

  constructor(start: Head) {
    this.head = start;
    this.#draft = new Draft(start.tree);
  }

  get isEmpty(): boolean {
    return this.#draft.isEmpty;
  }

  /** Each write gets a draft of its own first, so that one that throws halfway leaves nothing in the batch. */
  write<T>(change: (draft: Draft) => Written<T>): T {
    if (!this.#isOpen) {
      throw usageError(
        'This write came after its batch had ended, and was not saved.',
        'Await every write before the batch returns.',
      );
    }
    const step = new Draft(this.head.tree);
    const { subject, value } = change(step);
    if (step.isEmpty) return value;
    this.head = { commit: this.head.commit, tree: step.toTree() };
    copyChanges(step, this.#draft);
    this.#subjects.push(subject);
    return value;
  }

  close(): void {
    this.#isOpen = false;
  }

  /**
   * Whether the tree still holds what the batch read. Tombstones don't count: under a read-only `.git`, a line
   * deleted from an export gets a new tombstone, with a new time, at every read.
   */
  beganAt(tree: Tree): boolean {
    return this.#draft.base.changedPaths(tree).every((path) => path === bookkeepingPath(TOMBSTONES));
  }

  copyTo(draft: Draft): void {
    copyChanges(this.#draft, draft);
  }

  /** Names the first changes. If there are more, the lines below it list them all. */
  get subject(): string {
    const subjects = this.#subjects;
    const named = subjects.slice(0, MAX_NAMED_IN_SUBJECT).join('; ');
    if (subjects.length === 1) return named;
    if (subjects.length <= MAX_NAMED_IN_SUBJECT) return `${subjects.length} changes: ${named}`;
    return [`${subjects.length} changes: ${named}; …`, ...subjects].join('\n');
  }
}

function copyChanges(from: Draft, to: Draft): void {
  for (const [table, changes] of from.changes) {
    for (const [id, { before, after }] of changes) to.set(table, id, after, (before ?? after)?.path);
  }
}
