import { stringsOf, textOf } from '../../merge/codec/json.js';
import { hasCode, LedgerError } from '../../merge/error.js';
import type { Draft } from '../../sync/records/draft.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { checkedRemote } from '../project/remote.js';
import { syncWithNotices } from '../project/sync.js';
import { loadExternals } from './blockers.js';
import { findIssue, issueOf } from './find.js';
import { findReady, isBlocked, type IssueSource, selectIssues, withDirectoryLabel } from './list.js';
import type { Issue, IssueFilter } from '../model/issue-types.js';

/** Takes that issue, or the best unassigned ready one. Of clones that race for an issue, exactly one gets it. */
export async function claimIssue(project: Project, id?: string, filter: IssueFilter = {}): Promise<Issue> {
  project.refuseInOneCommit('A claim');
  const { ledger, store } = project;
  if (project.settings['no-push'] && store.remote()) {
    throw new LedgerError(
      'RULE_BROKEN',
      'A claim must be pushed, and the setting no-push is on. Nothing was claimed.',
      'Unset it, or assign the issue with `sl issue update ID --assignee NAME`.',
    );
  }
  const [actor, externals] = [store.identity.actor(), await loadExternals(project)];
  const scope = id === undefined ? withDirectoryLabel(project, filter) : filter;
  // A sync that loses a race claims again, perhaps another issue. The last attempt is the one that stands.
  const attempts: { issue: Issue; isBlocked: boolean }[] = [];
  const claim = (draft: Draft): string => {
    const source = { project, tree: draft.base, externals };
    const found = findIssue(draft, id ?? bestReady(source, scope).id);
    refuseTaken(found.issue, actor);
    const issue = draft.update<Issue>(ISSUES, found, { ...found.issue, status: 'in_progress', assignee: actor });
    attempts.push({ issue, isBlocked: isBlocked(source, issue) });
    return `Claim ${issue.id} ${textOf(issue.title)}`;
  };
  try {
    if (checkedRemote(project)) await syncWithNotices(project, { conditionalWrite: claim });
    else await ledger.write((draft) => ({ subject: claim(draft), value: undefined }));
  } catch (error) {
    throw asFailedClaim(error);
  }
  const claimed = attempts.at(-1);
  if (!claimed) throw new Error('The sync ended without trying the claim.');
  if (claimed.isBlocked) project.notify({ level: 'warning', message: `${claimed.issue.id} still has open blockers.` });
  return claimed.issue;
}

/** A sync's own hint says that the change is saved locally, and a claim is not. */
function asFailedClaim(error: unknown): unknown {
  if (!(error instanceof LedgerError) || !hasCode(error, 'REMOTE_UNREACHABLE', 'PUSH_REFUSED')) return error;
  if (error.details.outcome === 'unknown') return error;
  const hint = 'A claim needs the remote. Run it again when `sl sync` works.';
  return new LedgerError(error.code, `Nothing was claimed. ${error.message}`, hint, error.details);
}

/** Human steps and gates are for people, and an epic's work is in its children. */
function bestReady(source: IssueSource, filter: IssueFilter): Issue {
  const parents = new Set(
    selectIssues(source, { all: true }, { onlyUnclosed: true }).flatMap((placed) =>
      stringsOf(issueOf(placed).parentId),
    ),
  );
  const isContainer = (issue: Issue): boolean =>
    issue.issue_type === 'epic' && (parents.has(issue.id) || issue.formula !== undefined);
  const issue = findReady(source, filter).find(
    (other) => other.status === 'open' && !other.assignee && other.step_type === undefined && !isContainer(other),
  );
  if (!issue)
    throw new LedgerError(
      'NOT_FOUND',
      'There is no unassigned issue that is ready.',
      'Run `sl issue ready --all` or `sl issue blocked`.',
    );
  return issue;
}

/** Agents often share one name, so an issue in progress is taken even for its own assignee. */
function refuseTaken({ id, status, assignee }: Issue, actor: string): void {
  const hint = 'Run `sl issue claim` with no id to take the next ready issue.';
  if (status === 'closed') throw new LedgerError('RULE_BROKEN', `${id} is closed.`, hint);
  if (assignee && (assignee !== actor || status === 'in_progress'))
    throw new LedgerError('ALREADY_CLAIMED', `${id} is already claimed by ${textOf(assignee)}.`, hint);
}
