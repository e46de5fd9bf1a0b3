// One run of a bridge: sync the ledger, read the service, merge, send, read it again, and sync the ledger again.
import { textOf } from '../../../merge/codec/json.js';
import { LedgerError, toLedgerError } from '../../../merge/error.js';
import { refuseWaiting } from '../../../sync/exchange/waiting.js';
import { maskCredentials } from '../../../sync/guards/credentials.js';
import type { BridgeName } from '../../config/bridges.js';
import type { Project } from '../../project/project.js';
import type { Field } from '../adapter.js';
import type { BridgeOptions, BridgeReport } from '../types.js';
import type { Book } from './book.js';
import { connect } from './connect.js';
import { saveOwnCursor } from './cursor.js';
import { pick } from './fields.js';
import { gather, type News } from './gather.js';
import { refuseBulk, refuseDataBranch, withBridgeLock } from './guards.js';
import { claimFinder } from './pair.js';
import { pull } from './pull.js';
import { planPush, push } from './push.js';
import { Run } from './run.js';
import type { Tally } from './tally.js';

// An edit that met a newer one there is merged, and sent in the next round.
const MAX_ROUNDS = 3;

export async function syncBridge(
  project: Project,
  name: BridgeName,
  options: BridgeOptions = {},
): Promise<BridgeReport> {
  project.refuseInOneCommit('A bridge');
  refuseDataBranch(project);
  const run = new Run(project, await connect(project, name, options), options);
  return withBridgeLock(project, name, async () => {
    await run.syncLedger();
    const news = await readService(run, options.full);
    const preview = await previewOf(run, news);
    if (options.dryRun) return reportOf(run, preview);
    if (!options.yes) refuseBulk(name, run.bridge.tracker.label, preview.results.pushed);
    try {
      await exchange(run, news);
    } catch (error) {
      throw await afterFailure(run, error);
    }
    return reportOf(run, run.tally);
  });
}

async function exchange(run: Run, news: News): Promise<void> {
  await commitPull(run, news, run.options.full);
  for (let round = 1; run.pushes && round <= MAX_ROUNDS; round++) {
    await push(run);
    if (run.read.size === 0) break;
    // Our own writes are read at once, or the next run would find them as news and make a commit.
    await commitPull(run, await readService(run));
    if (round === MAX_ROUNDS) skipUnsent(run, await run.openBook());
  }
  const [forbidden] = run.forbidden;
  if (forbidden) throw forbidden;
  if (run.hasWritten) await run.syncLedger();
}

/** A claim is published before its creation. So a sync AFTER the reading has the claim of anything that a clone made. */
async function readService(run: Run, isFull = false): Promise<News> {
  const news = await gather(run, { isFull });
  if (news.twins.size > 0 && hasStrangers(run, await run.openBook(), news)) await run.syncLedger();
  return news;
}

function hasStrangers(run: Run, book: Book, { twins }: News): boolean {
  const findClaim = claimFinder(run, book);
  return [...twins].some(([id, read]) => {
    const link = book.links.get(id);
    if (!link || 'gone' in read) return !link;
    return (read.comments ?? []).some((comment) => link.comments[comment.id] === undefined && !findClaim(comment));
  });
}

async function previewOf(run: Run, news: News): Promise<Tally> {
  const book = await run.openBook();
  if (run.options.full) forgetRefusals(run, book);
  const tally = pull(run, book, news);
  if (!run.pushes) return tally;
  const { creations, updates } = planPush(run, book, tally);
  for (const { id, title } of creations)
    tally.count({ direction: 'pushed', change: 'created', id, ref: null, title: textOf(title), fields: [] });
  for (const { issue, link, edits, comments } of updates) {
    const fields = [...Object.keys(edits), ...(comments.length > 0 ? ['comments'] : [])];
    const summary = { id: issue.id, ref: link.twin.ref, title: textOf(issue.title), fields };
    tally.count({ direction: 'pushed', change: 'updated', ...summary });
  }
  return tally;
}

async function commitPull(run: Run, news: News, isFull = false): Promise<void> {
  const { title, tracker } = run.bridge;
  const merge = (book: Book): { subject: string; value: { tally: Tally; book: Book } } => {
    if (isFull) forgetRefusals(run, book);
    const tally = pull(run, book, news);
    if (!book.draft.isEmpty || news.isLong) {
      const newest = run.pulls ? news.cursor : book.rows.get('cursor')?.newest;
      book.rows.put('cursor', { target: tracker.label, newest, last_sync: book.draft.now.toISOString() });
    }
    const { created, updated } = tally.results.pulled;
    const counts = created + updated > 0 ? `: pull ${created} new and ${updated} changed` : '';
    return { subject: `Sync with ${title}${counts}`, value: { tally, book } };
  };
  const { tally, book } = await run.commit(merge);
  run.tally.add(tally);
  if (run.pulls) saveOwnCursor(book, run.file('cursor'), news.cursor);
  if (tally.conflicts.length > 0) refuseWaiting({ store: run.project.store, head: await run.project.head() });
}

/** What was refused counts as an edit again. */
function forgetRefusals({ pushes }: Run, book: Book): void {
  if (!pushes) return;
  for (const link of book.links.values()) {
    const fields = Object.keys(link.refused) as Field[];
    if (fields.length > 0) book.putLink({ ...link, here: { ...link.here, ...pick(link.there, fields) }, refused: {} });
  }
  for (const claim of book.claims.values())
    if (claim.state === 'refused') book.putClaim({ ...claim, state: 'released', reason: undefined });
}

function skipUnsent(run: Run, book: Book): void {
  for (const { issue, edits } of planPush(run, book, run.tally).updates) {
    const fields = Object.keys(edits).join(', ');
    if (fields !== '') run.tally.skip(issue.id, `its ${fields} also changed there; a run that pulls will merge that`);
  }
}

/** What did get through is published, so that any clone can go on from there. */
async function afterFailure(run: Run, error: unknown): Promise<LedgerError> {
  const { code, message, hint, details } = toLedgerError(error);
  try {
    if (run.options.signal?.aborted || code === 'CONFLICTS_WAITING') await run.commitJournal();
    else await run.syncLedger();
  } catch (second) {
    const failure = toLedgerError(second);
    if (failure.message !== message)
      run.project.notify({
        level: 'warning',
        message: `The ledger was not synced. ${failure.message}`,
        hint: failure.hint,
      });
  }
  const failure = new LedgerError(code, message, hint, { ...details, done: reportOf(run, run.tally) });
  return Object.assign(failure, { cause: error });
}

function reportOf({ bridge, options }: Run, tally: Tally): BridgeReport {
  // A scheduled run prints this into its log.
  const results = maskCredentials(tally.results);
  return { bridge: bridge.name, target: bridge.tracker.label, dry_run: options.dryRun === true, ...results };
}
