import { LedgerError } from '../../merge/error.js';
import type { Transaction } from '../ledger/transaction.js';
import { summarize, summarizeDiff } from '../records/tree-diff.js';
import type { Tree } from '../records/tree.js';
import type { RecordSummary, StoredConflict } from '../records/types.js';
import type { SyncReport } from './types.js';
import type { Integration } from './integrate/integrate.js';
import { isSignificant } from '../store/relation.js';
import type { Merged } from '../combine/replay.js';

/** Adds up what a sync did over its attempts. */
export class Report {
  readonly value: SyncReport;
  /** The remote's commits that came in, one range for each attempt. */
  readonly arrivals: Record<'base' | 'tip', string | undefined>[] = [];

  constructor(branch: string, state: SyncReport['state']) {
    this.value = emptyReport(branch, state);
  }

  begin(remote: string): void {
    this.value.remote = remote;
    if (this.value.state !== 'dry-run') this.value.state = 'not-pushed';
  }

  addTransaction({ branch, conflicts, store }: Transaction): void {
    if (branch.joined) this.#addIncoming(store.emptyTree, branch.joined);
    this.addConflicts(conflicts);
  }

  addConflicts(conflicts: readonly StoredConflict[]): void {
    this.value.conflicts = [
      ...new Map([...this.value.conflicts, ...conflicts].map((conflict) => [conflict.id, conflict])).values(),
    ];
  }

  addIntegration({ relation, before, merged, restored = [], unseen }: Integration, after: Tree, remote: Tree): void {
    const { value } = this;
    if (relation.remoteAhead > 0) this.#addIncoming(before, after);
    value.rewritten ||= relation.isRewritten;
    value.significant ||= isSignificant(relation);
    if (!value.pushed) value.outgoing = summarizeDiff(remote, after);
    value.restored = combine(value.restored, restored);
    if (unseen?.length) value.unseen = [...(value.unseen ?? []), ...unseen];
    if (merged) this.addMerge(merged);
  }

  addMerge(merged: Merged): void {
    const { value } = this;
    value.merged = true;
    value.combined = combine(value.combined, merged.combined.map(summarize));
    value.renamed = [...value.renamed, ...merged.renamed];
    this.addConflicts(merged.conflicts);
  }

  #addIncoming(before: Tree, after: Tree): void {
    this.value.pulled = true;
    this.value.incoming = combine(this.value.incoming, summarizeDiff(before, after));
  }
}

export function emptyReport(branch: string, state: SyncReport['state']): SyncReport {
  const flags = { pushed: false, pulled: false, merged: false, rewritten: false, significant: false };
  return {
    state,
    branch,
    remote: null,
    commit: null,
    ...flags,
    outgoing: [],
    incoming: [],
    combined: [],
    conflicts: [],
    renamed: [],
    restored: [],
  };
}

/** Adds a later exchange of the same sync. `state`, `pushed` and `outgoing` stay those of the main remote. */
export function addNews(report: SyncReport, later: SyncReport, { isMain = false } = {}): void {
  for (const flag of ['pulled', 'merged', 'significant'] as const) report[flag] ||= later[flag];
  for (const list of ['incoming', 'combined', 'restored'] as const) report[list] = combine(report[list], later[list]);
  const known = new Set(report.conflicts.map(({ id }) => id));
  report.conflicts = [...report.conflicts, ...later.conflicts.filter(({ id }) => !known.has(id))];
  report.renamed = [...report.renamed, ...later.renamed];
  if (later.changed_by) report.changed_by = [...(report.changed_by ?? []), ...later.changed_by];
  if (!isMain) return;
  report.pushed ||= later.pushed;
  report.state = later.state;
  report.commit = later.commit;
}

export function addFederated(
  report: SyncReport,
  remote: string,
  done: SyncReport | undefined,
  error: LedgerError | undefined,
): void {
  if (done) addNews(report, done);
  const all = (report.federated ??= []);
  const earlier = all.find((other) => other.remote === remote);
  const outcome = {
    remote,
    synced: !error && done?.state === 'synced',
    pushed: earlier?.pushed === true || done?.pushed === true,
    pulled: earlier?.pulled === true || done?.pulled === true,
    error: error ? { code: error.code, message: error.message } : null,
  };
  if (earlier) Object.assign(earlier, outcome);
  else all.push(outcome);
}

export function hasNews({ pushed, pulled, conflicts, renamed, restored, federated = [] }: SyncReport): boolean {
  const hasPushed = [{ pushed }, ...federated].some((remote) => remote.pushed);
  return hasPushed || pulled || [conflicts, renamed, restored].some((list) => list.length > 0);
}

/** What a sync had done before it failed, if that was anything. */
export function reportOf(error: unknown): SyncReport | undefined {
  return error instanceof LedgerError ? (error.details.report as SyncReport | undefined) : undefined;
}

/** A record that was added and then modified is still news as an addition. */
function combine(earlier: RecordSummary[], later: RecordSummary[]): RecordSummary[] {
  if (earlier.length === 0) return later;
  const records = new Map(earlier.map((record) => [`${record.table}/${record.id}`, record]));
  for (const record of later) {
    const key = `${record.table}/${record.id}`;
    records.set(
      key,
      records.get(key)?.change === 'added' && record.change === 'modified' ? { ...record, change: 'added' } : record,
    );
  }
  return [...records.values()];
}
