import type { AddedComment } from '../../issues/write/write-types.js';
import type { Issue, IssueFilter } from '../../model/issue-types.js';
import type { Job } from '../../model/team-types.js';
import type { InboxItem, SubmitOptions, WaitOptions, WorkOptions, WorkReport } from '../../team/types.js';
import type { Kinds } from '../kinds.js';
import { operation, reading } from '../operation.js';
import { issueFilter } from './fields.js';

const waiting = (is: Kinds) => ({ interval: is.optionalCount, timeout: is.optionalText });

/** @internal */
export const TEAM_OPERATIONS = {
  status: reading({
    run: async (project, _, { context }) => (await import('../../team/status.js')).teamHome(project, context.program),
  }),

  'team.ask': operation({
    method: ['id', 'text', '...'],
    writes: 'remote',
    input: (is) => ({ id: is.text, text: is.text, to: is.optionalText }),
    run: async (project, { id, text, to }) =>
      (await import('../../team/questions.js')).askQuestion(project, id, text, to),
  }),

  'team.answer': operation({
    method: ['id', 'text', '...'],
    writes: 'remote',
    input: (is) => ({ id: is.text, text: is.text, question: is.optionalText }),
    run: async (project, { id, text, question }) =>
      (await import('../../team/questions.js')).answerQuestion(project, id, text, question),
  }),

  'team.submit': operation({
    method: ['id', '...'],
    writes: 'remote',
    input: (is) => ({ id: is.text, pr: is.optionalText, to: is.optionalText }),
    run: async (project, { id, ...options }) =>
      (await import('../../team/review.js')).submitIssue(project, id, options),
  }),

  'team.withdraw': operation({
    method: ['id'],
    writes: 'remote',
    input: (is) => ({ id: is.text }),
    run: async (project, { id }) => (await import('../../team/review.js')).withdrawIssue(project, id),
  }),

  'team.inbox': reading({
    method: [],
    run: async (project) => (await import('../../team/inbox/inbox.js')).readInbox(project),
  }),

  'team.clearInbox': operation({
    method: [],
    writes: 'ledger',
    run: async (project) => (await import('../../team/inbox/inbox.js')).clearInbox(project),
  }),

  'team.wait': operation({
    writes: 'remote',
    input: (is) => ({ ids: is.texts, ...waiting(is) }),
    run: async (project, { ids, ...options }, { context }) =>
      (await import('../../team/wait.js')).waitForIssues(project, ids, options, context.signal),
  }),

  'team.claimWhenReady': operation({
    writes: 'remote',
    input: (is) => ({ id: is.optionalText, for: is.optionalText, ...waiting(is), ...issueFilter(is) }),
    run: async (project, input, { context }) =>
      (await import('../../team/wait.js')).claimWhenReady(project, input, context.signal),
  }),

  'team.work': operation({
    writes: 'remote',
    input: (is) => ({
      command: is.texts,
      jobs: is.optionalCount,
      for: is.optionalText,
      wait: is.optionalFlag,
      max: is.optionalCount,
      interval: is.optionalCount,
      ...issueFilter(is),
    }),
    run: async (project, { command, ...options }, { context }) =>
      (await import('../../team/work/supervise.js')).superviseWork(project, command, options, context),
  }),
};

export interface TeamApi {
  /** The issue is not ready until the question is answered. Like the next three, it publishes if it can. */
  ask(id: string, text: string, options?: { to?: string }): Promise<AddedComment>;
  /** Without `question`, the oldest open one that is to you or to anyone. */
  answer(id: string, text: string, options?: { question?: string }): Promise<AddedComment>;
  /** Puts the checkout's branch in review. A sync closes the issue once that code is merged. */
  submit(id: string, options?: SubmitOptions): Promise<Issue>;
  withdraw(id: string): Promise<Issue>;
  inbox(): Promise<InboxItem[]>;
  /** Marks the answers and mentions as read, and gives what is left. */
  clearInbox(): Promise<InboxItem[]>;
  /** Syncs until each is closed, or its open questions are answered. */
  wait(ids: string[], options?: WaitOptions & { signal?: AbortSignal }): Promise<Issue[]>;
  /** Syncs until it can claim the best ready issue, or the one with that `id`. */
  claimWhenReady(
    options?: IssueFilter & WaitOptions & { id?: string; for?: string; signal?: AbortSignal },
  ): Promise<Issue>;
  /** Runs the command for each ready issue. `onJob` gets each job when it starts and when it ends. */
  work(
    command: string[],
    options?: WorkOptions & { signal?: AbortSignal; onJob?: (job: Job) => void },
  ): Promise<WorkReport>;
}
