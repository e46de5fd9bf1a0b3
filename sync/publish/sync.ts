import { hasCode, LedgerError } from '../../merge/error.js';
import { sleep } from '../disk/lock.js';
import type { UnreadableExport } from '../exports/scan.js';
import { isAncestor } from '../git/commits.js';
import { readRef, updateRefs } from '../git/refs.js';
import type { Ledger, Remote } from '../ledger.js';
import { readOnlyError, type Session, type SessionOptions } from '../session.js';
import { waitingConflicts } from '../store/conflicts.js';
import { settleWaiting } from '../store/resolve.js';
import { diffTrees, listLines } from '../store/tree-diff.js';
import type { Head, Tree } from '../store/tree.js';
import type { SyncOptions, SyncReport } from '../types.js';
import { integrate } from './integrate.js';
import { ConfirmedDeletions, vanishedRecords } from './mass-deletion.js';
import { Report } from './report.js';
import { type PushOutcome, type Transport, withTransport } from './transport.js';

type Failure = Exclude<PushOutcome, { kind: 'accepted' }>;

export interface RunOptions extends SyncOptions {
  /** May throw to stop the push. */
  beforePush?: (published: Tree, ours: Tree) => void;
}

// A ref that another push has locked is free again within moments.
const RETRIES_WITHOUT_PROGRESS = 4;

/** Takes in exports, fetches, merges, guards and pushes. An error carries what was done so far as `details.report`. */
export async function sync(ledger: Ledger, options: RunOptions = {}): Promise<SyncReport> {
  const run = new SyncRun(ledger, options);
  try {
    const remote = ledger.checkedRemote();
    if (remote) await withTransport(ledger, remote, options.signal, (transport) => run.exchange(transport));
    else await run.saveLocally();
    run.refuseUnreadable();
    return run.report.value;
  } catch (error) {
    if (!(error instanceof LedgerError) || !run.report.hasNews) throw error;
    throw new LedgerError(error.code, error.message, error.hint, { ...error.details, report: run.report.value });
  }
}

export function backOff(attempt: number, signal?: AbortSignal): Promise<void> {
  return sleep(Math.random() * Math.min(1500, 40 * 2 ** attempt), signal);
}

export class SyncRun {
  readonly report: Report;
  #unreadable: UnreadableExport[] = [];

  constructor(
    readonly ledger: Ledger,
    readonly options: RunOptions,
  ) {
    this.report = new Report(ledger.branch, options.dryRun ? 'dry-run' : 'no-remote');
  }

  async saveLocally(): Promise<void> {
    await this.#locked((session) => {
      session.branch.ensureStarted();
      this.#refuseWaiting(session.head);
    });
  }

  async exchange(transport: Transport): Promise<void> {
    const { ledger, options, report } = this;
    const { remote } = transport;
    report.value.remote = remote.name;
    if (!options.dryRun) report.value.state = 'not-pushed';
    options.onProgress?.(`Fetching from ${remote.name}`);
    let tip = await this.#fetchWhileTakingIn(transport);
    for (let attempt = 0, stalls = 0; ; attempt++) {
      const started = Date.now();
      const merged = await this.#integrate(transport, tip);
      // The time limit is for the remote. A long replay must not use it up.
      transport.deadline.at += Date.now() - started;
      const { commit } = merged.head;
      tip = merged.tip;
      if (options.dryRun || commit === undefined) return;
      if (commit === tip) return this.#markSynced(remote, commit, false);
      if (options.push === false) return;
      if (attempt === 0) options.beforePush?.(ledger.treeAt(tip), merged.head.tree);
      options.onProgress?.(`Pushing to ${remote.name}`);
      const outcome = await transport.push(commit);
      if (outcome.kind === 'accepted') return this.#markSynced(remote, commit, true);
      if (outcome.kind === 'declined') throw transport.refused(outcome.words);
      await backOff(attempt, options.signal);
      transport.fetchFromPushUrl();
      const latest = await transport.fetch();
      // The push may have been taken, and only its answer lost.
      if (latest !== undefined && latest !== tip && isAncestor(ledger.repo, commit, latest)) {
        this.#markSynced(remote, commit, true);
        if (latest === commit) return;
      } else if (latest === tip) refuseToRetry(transport, outcome, ++stalls);
      tip = latest;
    }
  }

  refuseUnreadable(): void {
    const [first] = this.#unreadable;
    if (!first) return;
    const rest = this.report.value.state === 'synced' ? '\nEverything else was synced.' : '';
    throw new LedgerError(first.code, this.#unreadable.map(({ message }) => message).join('\n') + rest, first.hint);
  }

  /** A clone with no ledger yet fetches first, so that it joins the remote's history instead of starting its own. */
  async #fetchWhileTakingIn(transport: Transport): Promise<string | undefined> {
    const { ledger, options } = this;
    const isStarted = readRef(ledger.repo, ledger.ref) !== undefined;
    const fetching = Promise.allSettled([transport.fetch()]);
    try {
      if (isStarted && !options.dryRun && (options.massDeletion === 'allow' || !ledger.peek('write')))
        await this.#takeIn(transport.remote);
      this.#readOwnChanges(transport.remote);
    } finally {
      await fetching;
    }
    const [fetched] = await fetching;
    if (fetched.status === 'fulfilled') return fetched.value;
    if (!isStarted) await this.#takeIn(transport.remote);
    throw fetched.reason;
  }

  /** The guard and the merge will need these, and while the fetch runs there is time. */
  #readOwnChanges({ syncedRef }: Remote): void {
    const { ledger } = this;
    const [synced, ours] = [readRef(ledger.repo, syncedRef), readRef(ledger.repo, ledger.ref)];
    if (synced !== undefined && ours !== undefined && synced !== ours)
      diffTrees(ledger.treeAt(synced), ledger.treeAt(ours));
  }

  async #takeIn(remote: Remote): Promise<void> {
    const { ledger, options } = this;
    await this.#locked((session) => {
      const synced =
        options.massDeletion === 'allow' && !options.dryRun ? readRef(ledger.repo, remote.syncedRef) : undefined;
      if (synced !== undefined)
        new ConfirmedDeletions(ledger).add(vanishedRecords(ledger.treeAt(synced), session.head.tree));
    });
  }

  async #integrate(transport: Transport, tip: string | undefined): Promise<{ head: Head; tip: string | undefined }> {
    const { ledger, options, report } = this;
    const { remote } = transport;
    const idle =
      tip !== undefined && tip === readRef(ledger.repo, remote.syncedRef) && tip === readRef(ledger.repo, ledger.ref)
        ? ledger.peek('write')
        : undefined;
    if (idle && idle.commit === tip) {
      if (!options.dryRun && ledger.repo.checkout !== undefined)
        ledger.schema.afterExport(ledger.repo.checkout, idle.tree);
      return { head: idle, tip };
    }
    options.onProgress?.('Merging');
    try {
      return await this.#locked((session) => {
        if (tip === undefined) session.branch.ensureStarted();
        report.addIntegration(integrate(session, remote, tip, options), session.head.tree, ledger.treeAt(tip));
        this.#refuseWaiting(session.head);
        return { head: session.head, tip };
      });
    } catch (error) {
      if (!hasCode(error, 'REMOTE_REWRITTEN') || !transport.fetchFromPushUrl()) throw error;
      return this.#integrate(transport, await transport.fetch());
    }
  }

  #locked<T>(work: (session: Session) => T): Promise<T> {
    const { ledger, options, report } = this;
    const settings: SessionOptions = {
      purpose: options.dryRun ? 'preview' : 'write',
      subject: options.message,
      isQuietAboutBadLines: true,
    };
    return ledger.locked((session) => {
      if (session.isReadOnly) throw readOnlyError(ledger);
      this.#unreadable = session.unreadable;
      report.addSession(session);
      const { strategy } = options;
      if (strategy !== undefined && strategy !== 'manual') {
        report.addConflicts(
          session.write((draft) => ({
            subject: `Settle the waiting conflicts by ${strategy}`,
            value: settleWaiting(draft, strategy),
          })),
        );
      }
      session.branch.seal(options.message);
      try {
        return work(session);
      } finally {
        if (!options.dryRun) report.value.commit = session.head.commit ?? null;
      }
    }, settings);
  }

  #refuseWaiting({ tree }: Head): void {
    const conflicts = waitingConflicts(tree);
    if (conflicts.length === 0) return;
    const lines = listLines(
      conflicts,
      ({ id, record_id, field }) => `${id}  ${record_id}  ${field ?? '(the whole record)'}`,
    );
    const message = `${conflicts.length === 1 ? 'A conflict waits' : `${conflicts.length} conflicts wait`} for a decision, so nothing was pushed:${lines}`;
    const hint = 'Run `sl conflicts list`, then `sl conflicts resolve ID --ours` or `--theirs`, then `sl sync`.';
    throw new LedgerError('CONFLICTS_WAITING', message, hint, { conflicts });
  }

  #markSynced(remote: Remote, commit: string, hasPushed: boolean): void {
    const { ledger, report } = this;
    if (hasPushed) updateRefs(ledger.repo, [{ ref: remote.syncedRef, to: commit }], 'push');
    new ConfirmedDeletions(ledger).clear();
    report.markSynced(commit, hasPushed);
  }
}

/** With the remote's tip where it was, the push did not lose a race. */
export function refuseToRetry(transport: Transport, { kind, words }: Failure, stalls: number): void {
  if (stalls > (kind === 'contended' ? RETRIES_WITHOUT_PROGRESS : 1)) throw transport.refused(words);
}
