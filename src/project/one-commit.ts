import { LedgerError } from '../../merge/error.js';
import { sleep } from '../../sync/disk/lock.js';
import type { Draft, Written } from '../../sync/records/draft.js';
import type { Head } from '../../sync/records/tree.js';
import type { Notice } from '../../sync/records/types.js';
import { Batch } from './batch.js';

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
