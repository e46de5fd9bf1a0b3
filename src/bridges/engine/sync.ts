// One run of a bridge: sync the ledger, read the service, merge, send, read it again, and sync the ledger again.
import { textOf } from '../../../merge/codec/json.js';
import { LedgerError, toLedgerError } from '../../../merge/error.js';
import { refuseWaiting } from '../../../sync/exchange/waiting.js';
import { maskCredentials } from '../../../sync/guards/credentials.js';
import type { BridgeName } from '../../config/bridges.js';
import type { Project } from '../../project/project.js';
import type { Field } from '../adapter.js';
import type { BridgeOptions, BridgeReport } from '../types.js';
import type { LinkStore } from './link-store.js';
import { saveOwnCursor } from './cursor.js';
import { pick } from './fields.js';
import { fetchChanges, type Fetched } from './fetch.js';
import { refuseBulk, refuseDataBranch, withBridgeLock } from './guards.js';
import { claimFinder } from './pair.js';
import { pull } from './pull.js';
import { countUpdate, planPush, push } from './push.js';
import { connect, Run } from './run.js';
import type { Tally } from './tally.js';

// An edit that met a newer one there is merged, and sent in the next round.
const MAX_ROUNDS = 3;

export async function syncBridge(project: Project, name: BridgeName, options: BridgeOptions): Promise<BridgeReport> {
  project.refuseInOneCommit('A bridge');
  refuseDataBranch(project);
  const run = new Run(project, await connect(project, name, options), options);
  return withBridgeLock(project, name, async () => {
    await run.syncLedger();
    const fetched = await readService(run, options.full);
    const preview = await previewOf(run, fetched);
    if (options.dryRun) return reportOf(run, preview);
    if (!options.yes) refuseBulk(name, run.bridge.tracker.label, preview.results.pushed);
    try {
      await exchange(run, fetched);
    } catch (error) {
      throw await afterFailure(run, error);
    }
    return reportOf(run, run.tally);
  });
}

async function exchange(run: Run, fetched: Fetched): Promise<void> {
  await commitPull(run, fetched, run.options.full);
  for (let round = 1; run.pushes && round <= MAX_ROUNDS; round++) {
    await push(run);
    if (run.read.size === 0) break;
    // Our own writes are read at once, or the next run would find them as news and make a commit.
    await commitPull(run, await readService(run));
    if (round === MAX_ROUNDS) skipUnsent(run, await run.openStore());
  }
  const [forbidden] = run.forbidden;
  if (forbidden) throw forbidden;
  if (run.hasWritten) await run.syncLedger();
}

/** A claim is published before its creation. So a sync AFTER the reading has the claim of anything that a clone made. */
async function readService(run: Run, isFull = false): Promise<Fetched> {
  const fetched = await fetchChanges(run, isFull);
  if (fetched.twins.size > 0 && hasUnknownItems(run, await run.openStore(), fetched)) await run.syncLedger();
  return fetched;
}

function hasUnknownItems(run: Run, store: LinkStore, { twins }: Fetched): boolean {
  const findClaim = claimFinder(run, store);
  return [...twins].some(([id, read]) => {
    const link = store.links.get(id);
    if (!link || 'gone' in read) return !link;
    return (read.comments ?? []).some((comment) => link.comments[comment.id] === undefined && !findClaim(comment));
  });
}

async function previewOf(run: Run, fetched: Fetched): Promise<Tally> {
  const store = await run.openStore();
  if (run.options.full) forgetRefusals(run, store);
  const tally = pull(run, store, fetched);
  if (!run.pushes) return tally;
  const { creations, updates } = planPush(run, store, tally);
  for (const { id, title } of creations)
    tally.count({ direction: 'pushed', change: 'created', id, ref: null, title: textOf(title), fields: [] });
  for (const { issue, link, edits, comments } of updates)
    countUpdate(tally, issue, link, [...Object.keys(edits), ...(comments.length > 0 ? ['comments'] : [])]);
  return tally;
}

async function commitPull(run: Run, fetched: Fetched, isFull = false): Promise<void> {
  const { title, tracker } = run.bridge;
  const { tally, rows } = await run.commit((store) => {
    if (isFull) forgetRefusals(run, store);
    const merged = pull(run, store, fetched);
    if (!store.draft.isEmpty || fetched.isLong) {
      const newest = run.pulls ? fetched.cursor : store.rows.get('cursor')?.newest;
      store.rows.put('cursor', { target: tracker.label, newest, last_sync: store.draft.now.toISOString() });
    }
    const { created, updated } = merged.results.pulled;
    const counts = created + updated > 0 ? `: pull ${created} new and ${updated} changed` : '';
    return { subject: `Sync with ${title}${counts}`, value: { tally: merged, rows: store.rows } };
  });
  run.tally.add(tally);
  if (run.pulls) saveOwnCursor(rows, run.file('cursor'), fetched.cursor);
  if (tally.conflicts.length > 0) refuseWaiting({ store: run.project.store, head: await run.project.head() });
}

/** What was refused counts as an edit again. */
function forgetRefusals({ pushes }: Run, store: LinkStore): void {
  if (!pushes) return;
  for (const link of store.links.values()) {
    const fields = Object.keys(link.refused) as Field[];
    if (fields.length > 0) store.putLink({ ...link, here: { ...link.here, ...pick(link.there, fields) }, refused: {} });
  }
  for (const claim of store.claims.values())
    if (claim.state === 'refused') store.putClaim({ ...claim, state: 'released', reason: undefined });
}

function skipUnsent(run: Run, store: LinkStore): void {
  for (const { issue, edits } of planPush(run, store, run.tally).updates) {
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
    if (failure.message !== message) run.project.warn(`The ledger was not synced. ${failure.message}`, failure.hint);
  }
  const failure = new LedgerError(code, message, hint, { ...details, done: reportOf(run, run.tally) });
  return Object.assign(failure, { cause: error });
}

function reportOf({ bridge, options }: Run, tally: Tally): BridgeReport {
  // A scheduled run prints this into its log.
  const results = maskCredentials(tally.results);
  return { bridge: bridge.name, target: bridge.tracker.label, dry_run: options.dryRun === true, ...results };
}
