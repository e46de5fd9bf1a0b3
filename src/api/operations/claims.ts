// Taking work, giving it back, and finishing it.
import type { ClaimOptions, CloseOptions, FinishedIssues, ReleaseOptions } from '../../issues/write/claim-types.js';
import type { Issue, IssueFilter } from '../../model/issue-types.js';
import { operation } from '../operation.js';
import { issueChanges, issueFilter } from './fields.js';

/** @internal */
export const CLAIM_OPERATIONS = {
  'issues.claim': operation({
    method: ['id', '...'],
    writes: 'remote',
    input: (is) => ({ id: is.optionalText, for: is.optionalText, renew: is.optionalFlag, ...issueFilter(is) }),
    run: async (project, { id, ...filter }) =>
      (await import('../../issues/write/claim.js')).claimIssue(project, id, filter),
  }),

  'issues.claimAndUpdate': operation({
    writes: 'remote',
    input: (is) => ({ ids: is.texts, ...issueChanges(is) }),
    run: async (project, { ids, ...changes }) =>
      (await import('../../issues/write/claim.js')).claimAndUpdate(project, ids, changes),
  }),

  'issues.release': operation({
    method: ['ids', '...'],
    writes: 'remote',
    input: (is) => ({ ids: is.texts, comment: is.optionalText, force: is.optionalFlag }),
    run: async (project, { ids, ...options }) =>
      (await import('../../issues/write/release.js')).releaseIssues(project, ids, options),
  }),

  'issues.close': operation({
    method: ['ids', '...'],
    writes: 'records',
    input: (is) => ({ ids: is.texts, reason: is.optionalText, force: is.optionalFlag, duplicateOf: is.optionalText }),
    run: async (project, { ids, ...options }) =>
      (await (await import('../../issues/write/close.js')).closeIssues(project, ids, { ...options, withReady: false }))
        .closed,
  }),

  'issues.finish': operation({
    method: ['ids', '...'],
    writes: 'records',
    input: (is) => ({ ids: is.texts, reason: is.optionalText, force: is.optionalFlag, duplicateOf: is.optionalText }),
    run: async (project, { ids, ...options }) =>
      (await import('../../issues/write/close.js')).closeIssues(project, ids, options),
  }),
};

export interface ClaimsApi {
  /** With no id, the best issue that is ready, one's own first. It needs the remote. */
  claim(id?: string, options?: IssueFilter & ClaimOptions): Promise<Issue>;
  /** Makes them open and unassigned, and publishes that if it can. */
  release(ids: string[], options?: ReleaseOptions): Promise<Issue[]>;
  close(ids: string[], options?: CloseOptions): Promise<Issue[]>;
  /** Like `close`, and also gives what became ready. */
  finish(ids: string[], options?: CloseOptions): Promise<FinishedIssues>;
}
