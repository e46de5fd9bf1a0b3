import { LedgerError } from '../../../merge/error.js';
import type { IssueSource } from '../../issues/query/select.js';
import { findClaimable } from '../../issues/write/claim.js';
import type { Issue, IssueFilter } from '../../model/issue-types.js';
import type { Job } from '../../model/team-types.js';
import type { Poller } from '../poller.js';
import { type JobPlan, JobRun } from './job.js';

// An id becomes a folder, a branch and an argument, which may well go to a shell.
const SAFE_ID = /^[A-Za-z\d]\w*(?:[.-]\w+)*$/;

/** The jobs of one run. */
export class Crew {
  readonly all: Job[] = [];
  ended = 0;
  /** A fault that every further job would meet too. */
  breakdown: LedgerError | undefined;
  readonly #active = new Map<JobRun, Promise<void>>();
  readonly #passedOver = new Set<string>();

  constructor(
    readonly poller: Poller,
    readonly filter: IssueFilter,
    readonly plan: JobPlan,
  ) {}

  get running(): number {
    return this.#active.size;
  }

  /** While jobs run, even a stop that needs a person is only told, since they may deal with it meanwhile. */
  async carefully<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof LedgerError)) throw error;
      if (this.running === 0) throw withJobs(error, this.all);
      if (error.code !== this.poller.trouble?.code) this.poller.project.warn(error.message, error.hint);
      this.poller.trouble = error;
      return undefined;
    }
  }

  follow({ tree }: IssueSource): void {
    for (const run of this.#active.keys()) run.stopIfLost(tree);
  }

  /** Returns whether it started one. */
  async startNext(source: IssueSource): Promise<boolean> {
    const { poller, plan } = this;
    if (poller.trouble?.code === 'REMOTE_UNREACHABLE' || !this.#choose(source)) return false;
    plan.workspaces.prepare();
    const run = new JobRun(poller.project, plan);
    const issue = await this.carefully(() =>
      poller.attempt(() => run.claim((newest) => this.#choose(newest)), plan.signal),
    );
    if (!issue) return false;
    const job = run.describe(issue);
    this.all.push(job);
    this.#passedOver.add(issue.id);
    const done = run.work(job).then((breakdown) => {
      this.breakdown ??= breakdown;
      // What was asked about or submitted may come back, with the answer or the review.
      if (job.failure === null) this.#passedOver.delete(issue.id);
      this.#active.delete(run);
      this.ended++;
    });
    this.#active.set(run, done);
    return true;
  }

  async stop(): Promise<void> {
    for (const run of this.#active.keys()) run.stop();
    await Promise.all(this.#active.values());
  }

  #choose(source: IssueSource): Issue | undefined {
    const { project } = this.poller;
    const actor = this.filter.assignee === undefined ? project.store.identity.actor() : undefined;
    return findClaimable(source, { ...this.filter, all: true }, actor).find(({ id }) => {
      if (!SAFE_ID.test(id))
        project.warn(`The id ${id} is not safe to hand to a command, so it is left out.`, 'Run `sl doctor`.');
      return SAFE_ID.test(id) && !this.#passedOver.has(id);
    });
  }
}

export function withJobs({ code, message, hint, details }: LedgerError, jobs: Job[]): LedgerError {
  return new LedgerError(code, message, hint, { ...details, jobs });
}
