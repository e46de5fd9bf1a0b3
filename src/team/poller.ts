import { join } from 'node:path';
import { hasCode, LedgerError } from '../../merge/error.js';
import { signatureOf, statOf } from '../../sync/disk/files.js';
import { sleep } from '../../sync/disk/lock.js';
import { PASSING_TROUBLE, wasInterrupted } from '../../sync/exchange/watch.js';
import { MAIN } from '../../sync/store/data-branches.js';
import { type IssueSource, openIssues } from '../issues/query/select.js';
import { submissionOf } from '../model/team.js';
import type { Project } from '../project/project.js';
import { syncWithNotices } from '../project/sync.js';
import { pendingIssues } from '../project/team/after-merge.js';
import { fetchDefaultBranch } from '../project/team/default-branch.js';

const DEFAULT_SECONDS = 5;
const LOOK_EVERY = 100;
// A host that is going down may also refuse a push, or break off a fetch.
const TROUBLES = [...PASSING_TROUBLE, 'PUSH_REFUSED', 'GIT_FAILED'];

/** Keeps a long-running command in step with the team. Between syncs it costs one `stat` at each look. */
export class Poller {
  /** On main, where claims and answers are. */
  readonly project: Project;
  /** Why the last attempt failed, if it did. */
  trouble: LedgerError | undefined;
  readonly #intervalMs: number;
  #seen = '';
  #syncedAt = 0;

  constructor(project: Project, interval = DEFAULT_SECONDS) {
    project.refuseInOneCommit('Waiting');
    this.project = project.onBranch(MAIN);
    this.#intervalMs = Math.max(1, interval) * 1000;
  }

  /** While work is in review it first fetches the code, so that a merge is seen. */
  async sync(signal?: AbortSignal): Promise<void> {
    const { project } = this;
    const wasDown = this.trouble?.code === 'REMOTE_UNREACHABLE';
    const isDone = await this.attempt(async () => {
      const mayFetch = !wasDown && project.store.tip() !== undefined;
      if (mayFetch && pendingIssues((await project.head()).tree).some(submissionOf))
        await fetchDefaultBranch(project, signal);
      await syncWithNotices(project, { signal });
      return true;
    }, signal);
    this.#syncedAt = Date.now();
    if (!isDone) return;
    this.trouble = undefined;
    if (wasDown) project.inform('The remote answers again.');
  }

  /** Gives nothing after a failure that may pass, and tells of that once. What needs a person is thrown. */
  async attempt<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (await wasInterrupted(signal)) return undefined;
      if (!(error instanceof LedgerError) || !hasCode(error, ...TROUBLES)) throw error;
      if (error.code !== this.trouble?.code) this.project.warn(error.message, 'Trying again until it works.');
      this.trouble = error;
      return undefined;
    }
  }

  /** The ledger as it stands. `idle` ends at any write after this. */
  read(): Promise<IssueSource> {
    this.#seen = this.#signature();
    return openIssues(this.project.onBranch(MAIN));
  }

  /** Until the next sync is due, something is written in this clone, or `isOver` says so. */
  async idle(isOver: () => boolean): Promise<void> {
    while (!isOver() && Date.now() < this.#syncedAt + this.#intervalMs && this.#signature() === this.#seen)
      await sleep(LOOK_EVERY);
  }

  #signature(): string {
    const { repo, ref } = this.project.store;
    return signatureOf(statOf(join(repo.commonDir, repo.usesReftable ? 'reftable/tables.list' : ref)));
  }
}
