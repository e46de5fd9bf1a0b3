import { withFields } from '../../../merge/codec/json.js';
import { Draft } from '../../../sync/records/draft.js';
import { MAIN } from '../../../sync/store/data-branches.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { claimOf, openQuestions, submissionOf } from '../../model/team.js';
import { issueOf } from './find.js';
import type { IssueSource } from './select.js';
import { listUnclosed, unclosedIssues } from './unclosed.js';

const CLAIM_FIELDS = ['status', 'assignee', 'active_claim', 'lease_renewed_at', 'submission', 'closed_at'] as const;

/**
 * Claims, reviews and questions go to main. On a data branch, this lays them over its unclosed issues, for screens
 * that say who works on what.
 */
export async function withClaimsOnMain(source: IssueSource): Promise<IssueSource> {
  const { project, tree } = source;
  if (project.store.isMain || project.isInOneCommit) return source;
  const main = await project.onBranch(MAIN).head();
  project.store.follow(tree);
  const shown = new Draft(tree);
  const concerned = [...listUnclosed(main.tree), ...listUnclosed(tree)].filter(
    (issue) => issue.status === 'in_progress' || openQuestions(issue).length > 0,
  );
  for (const id of new Set(concerned.map((issue) => issue.id))) {
    const own = unclosedIssues(tree).get(id);
    const onMain = own && main.tree.find(ISSUES, id, own.path);
    if (onMain) shown.put(ISSUES, own.path, withTeamFields(issueOf(own), issueOf(onMain)));
  }
  return shown.isEmpty ? source : { ...source, tree: shown.toTree() };
}

/** A status that was only set on the data branch is no claim, and stays. */
function withTeamFields(own: Issue, onMain: Issue): Issue {
  const isClaimed = (onMain.status === 'in_progress' && onMain.assignee) || claimOf(own) || submissionOf(own);
  const claim = isClaimed && Object.fromEntries(CLAIM_FIELDS.map((field) => [field, onMain[field]]));
  return withFields(own, { ...claim, comments: onMain.comments });
}
