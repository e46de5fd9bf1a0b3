import { randomUUID } from 'node:crypto';
import { writeAndPublish } from '../../issues/write/publish.js';
import { isFailure } from '../service-error.js';
import { Book, type Claim } from './book.js';
import { CLAIM_MINUTES, type Run } from './run.js';

export type Wanted = Pick<Claim, 'key' | 'issue' | 'isComment' | 'sending'>;

/** Does the creation, and notes it in the book. It calls `onSending` just before the request that creates. */
export type Create<T> = (book: Book, wanted: T, onSending: () => void) => Promise<void>;

const BATCH = 50;
const MAX_FORBIDDEN = 3;

/**
 * Creates each under a claim that the sync remote took, so that of racing clones exactly one does. `seen` is the book
 * that they were planned on: whatever was abandoned in it has been looked for since.
 */
export async function createClaimed<T extends Wanted>(
  run: Run,
  seen: Book,
  all: T[],
  create: Create<T>,
): Promise<void> {
  const free = all.filter((wanted) => isFree(run, seen, wanted));
  for (let start = 0; start < free.length; start += BATCH) {
    const deadline = Date.now() + (CLAIM_MINUTES * 60_000) / 2;
    const won = await claim(run, seen, free.slice(start, start + BATCH));
    const book = await run.openBook({ isJournaled: true });
    const unsent = new Set(won);
    try {
      for (const wanted of won) {
        if (Date.now() > deadline) break;
        await attempt(run, book, wanted, () => create(book, wanted, () => unsent.delete(wanted)));
      }
    } finally {
      for (const wanted of unsent) book.putClaim({ ...wanted, state: 'released', sending: undefined });
    }
  }
}

/** A permission may be missing for one issue only, which some services call "not found". A few are passed over. */
export function passOverForbidden(run: Run, id: string, error: unknown): void {
  if (!isFailure(error, 'forbidden', 'not-found') || run.forbidden.push(error) >= MAX_FORBIDDEN) throw error;
  run.tally.skip(id, error.message);
}

function isFree(run: Run, book: Book, { key, issue, isComment }: Wanted): boolean {
  const { settings, store } = run.project;
  const earlier = book.claims.get(key);
  const what = isComment ? 'a comment' : 'it';
  if (run.givenUp.has(key)) return false;
  if (settings['no-push'] && store.remote())
    run.tally.skip(issue, `creating ${what} needs a claim on the sync remote, and the setting no-push is on`);
  else if (earlier?.state === 'held' && !run.isAbandoned(earlier))
    run.tally.skip(
      issue,
      `another clone is creating ${what}; if that fails, a run in ${CLAIM_MINUTES} minutes takes over`,
    );
  else return true;
  run.givenUp.add(key);
  return false;
}

async function claim<T extends Wanted>(run: Run, seen: Book, batch: T[]): Promise<T[]> {
  const { project, prefix, bridge, cloneId } = run;
  await run.commitJournal();
  run.progress('Claiming on the sync remote');
  return writeAndPublish(project, (_, draft) => {
    const book = new Book(draft, prefix);
    const isAsSeen = ({ key, issue, isComment }: T): boolean =>
      book.claims.get(key)?.at === seen.claims.get(key)?.at &&
      book.issue(issue) !== undefined &&
      (isComment || !book.linkOf(issue));
    const won = batch.filter(isAsSeen);
    // The attempt's id makes the row new, so that taking up our own claim again also renews its time.
    for (const wanted of won) book.putClaim({ ...wanted, state: 'held', by: cloneId }, randomUUID().slice(0, 8));
    return { subject: `Claim ${won.length} to create in ${bridge.title}`, value: won };
  });
}

/** Any other failure leaves the claim held, since the request may have arrived. */
async function attempt(run: Run, book: Book, wanted: Wanted, create: () => Promise<void>): Promise<void> {
  run.givenUp.add(wanted.key);
  try {
    await create();
  } catch (error) {
    if (isFailure(error, 'refused')) {
      book.putClaim({ ...wanted, state: 'refused', reason: error.message });
      run.tally.skip(wanted.issue, error.message);
    } else passOverForbidden(run, wanted.issue, error);
  }
}
