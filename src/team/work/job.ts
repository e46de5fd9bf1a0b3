import { appendFile } from 'node:fs/promises';
import { textOf } from '../../../merge/codec/json.js';
import { type LedgerError, messageOf, toLedgerError } from '../../../merge/error.js';
import { statOf } from '../../../sync/disk/files.js';
import { sleep } from '../../../sync/disk/lock.js';
import { wasInterrupted } from '../../../sync/exchange/watch.js';
import type { Draft, Written } from '../../../sync/records/draft.js';
import type { Tree } from '../../../sync/records/tree.js';
import { MAIN } from '../../../sync/store/data-branches.js';
import { issueOf } from '../../issues/query/find.js';
import { unclosedIssues } from '../../issues/query/unclosed.js';
import type { Terms } from '../../issues/write/claim-terms.js';
import { type ClaimChoice, claimChosen } from '../../issues/write/claim.js';
import { isHeldBy, leaseEnd, withRenewedLease, type Worker } from '../../model/claims.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import type { Job } from '../../model/team-types.js';
import { claimOf, submissionOf } from '../../model/team.js';
import type { Project } from '../../project/project.js';
import { newCheckoutId } from '../../project/team/checkout-id.js';
import { runCommand } from './command.js';
import { isLostTo, settleJob, UNFINISHED } from './settle.js';
import type { Workspaces, Workspace } from './workspaces.js';

/** What all jobs of a run share. */
export interface JobPlan {
  command: readonly string[];
  leaseSeconds: number;
  workspaces: Workspaces;
  signal: AbortSignal;
  onJob: ((job: Job) => void) | undefined;
}

// Two renewals in a row may then be late.
const RENEWALS_PER_LEASE = 3;
const LONGEST_PAUSE = 3_600_000;

/** One issue, from its claim to the removal of its worktree. */
export class JobRun {
  readonly #worker: Worker & { checkout: string };
  readonly #project: Project;
  readonly #stop = new AbortController();
  #issueId: string | undefined;

  constructor(
    project: Project,
    readonly plan: JobPlan,
  ) {
    const checkout = newCheckoutId();
    const person = project.store.identity.actor().replace(/[^\p{L}\p{M}\p{N}]+/gu, '-');
    this.#worker = { name: `${person}-${checkout.slice(0, 6)}`, checkout };
    this.#project = project.withSettings({ actor: this.#worker.name, 'git.author': null });
  }

  claim(choose: ClaimChoice): Promise<Issue | undefined> {
    const { name, checkout } = this.#worker;
    const holderFor: Terms['holderFor'] = (issue) => {
      const { id, status, assignee } = issue;
      const owner = textOf(status === 'open' ? assignee : claimOf(issue)?.returns_to);
      const place = { id: checkout, folder: this.#nameFor(id), branch: this.#nameFor(id) };
      return { by: name, checkout: place, ...(owner && { returns_to: owner }) };
    };
    return claimChosen(
      this.#project,
      { holderFor, leaseSeconds: this.plan.leaseSeconds, stop: this.plan.signal },
      choose,
    );
  }

  describe({ id, title }: Issue): Job {
    const branch = this.#nameFor(id);
    const worktree = this.plan.workspaces.pathOf(branch);
    const actor = this.#worker.name;
    return {
      id,
      title: textOf(title),
      actor,
      branch,
      worktree,
      log: `${worktree}.log`,
      state: 'running',
      failure: null,
    };
  }

  /** Fills in the job as it goes. It never rejects, and gives the fault that would stop any other job too. */
  async work(job: Job): Promise<LedgerError | undefined> {
    const { plan } = this;
    const { workspaces } = plan;
    this.#issueId = job.id;
    const isOver = new AbortController();
    const renewing = this.#renewUntil(job.id, isOver.signal);
    if (plan.signal.aborted) this.stop();
    let breakdown: LedgerError | undefined;
    let workspace: Workspace | undefined;
    try {
      workspace = await workspaces.add(job.branch, this.#worker.checkout, plan.signal);
      plan.onJob?.({ ...job });
      job.failure = await runCommand(this.#project.repo, plan.command, job, workspace.path, this.#stop.signal);
    } catch (error) {
      breakdown = (await wasInterrupted(plan.signal)) ? undefined : toLedgerError(error);
      job.failure = breakdown ? 'could not be started' : 'was stopped';
      await this.#onlyWarn(`${job.log} was not written.`, () => appendFile(job.log, `${messageOf(error)}\n`));
    }
    const isDone = (tree: Tree): boolean => {
      const placed = unclosedIssues(tree).get(job.id);
      return job.failure === null && (!placed || submissionOf(issueOf(placed)) !== undefined);
    };
    await this.#onlyWarn(`The worktree of ${job.id} stays.`, async () => {
      // Git leaves the worktree if only the user's hook failed.
      const isGone = workspace
        ? await workspaces.removeIfPublished(workspace, isDone)
        : !statOf(workspaces.pathOf(job.branch));
      if (isGone) job.worktree = null;
    });
    isOver.abort();
    await renewing;
    const settle = (): Promise<Job['state']> => settleJob(this.#project, this.#worker, job, plan.signal);
    job.state = (await this.#onlyWarn(`${job.id} stays claimed until its lease ends.`, settle)) ?? 'released';
    if (job.state === 'lost') job.failure = 'lost the issue to another';
    if (job.state === 'released') job.failure ??= UNFINISHED;
    await this.#onlyWarn(`The end of ${job.id} was not reported.`, async () => plan.onJob?.({ ...job }));
    return breakdown;
  }

  stop(): void {
    this.#stop.abort();
  }

  /** Two must not work on one issue. */
  stopIfLost(tree: Tree): void {
    const placed = this.#issueId && unclosedIssues(tree).get(this.#issueId);
    if (placed && isLostTo(issueOf(placed), this.#worker)) this.stop();
  }

  /** The supervisor sees each such write, and publishes it. */
  async #renewUntil(id: string, isOver: AbortSignal): Promise<void> {
    const renew = (draft: Draft): Written<void> => {
      const placed = draft.find(ISSUES, id);
      const issue = placed && issueOf(placed);
      if (placed && issue && isHeldBy(issue, this.#worker) && leaseEnd(issue) !== undefined)
        draft.update(ISSUES, placed, withRenewedLease(issue, draft.now));
      return { subject: `Renew ${id}`, value: undefined, isAutomatic: true };
    };
    for (;;) {
      await sleep(Math.min(LONGEST_PAUSE, (this.plan.leaseSeconds * 1000) / RENEWALS_PER_LEASE), isOver);
      if (isOver.aborted) return;
      // Not `project.write`, which would mark an answer as read that the command has yet to see.
      await this.#onlyWarn(`The lease of ${id} was not renewed.`, () =>
        this.#project.onBranch(MAIN).ledger.write(renew),
      );
    }
  }

  async #onlyWarn<T>(outcome: string, work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      const { message, hint } = toLedgerError(error);
      this.#project.warn(`${outcome} ${message}`, hint);
      return undefined;
    }
  }

  #nameFor(id: string): string {
    return `${id}-job-${this.#worker.checkout.slice(0, 6)}`;
  }
}
