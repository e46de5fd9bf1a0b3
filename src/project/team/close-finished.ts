import { join } from 'node:path';
import { stringsOf, textOf } from '../../../merge/codec/json.js';
import { hasCode, messageOf } from '../../../merge/error.js';
import { readList, replaceFile, unlessDiskRefuses } from '../../../sync/disk/files.js';
import { isAncestor } from '../../../sync/git/commits.js';
import { hasCommit, isObjectId } from '../../../sync/git/objects.js';
import { isValidRefName, readRef } from '../../../sync/git/refs.js';
import type { Repository } from '../../../sync/git/repository.js';
import { Draft, type Written } from '../../../sync/records/draft.js';
import type { Tree } from '../../../sync/records/tree.js';
import { withoutEndedWork } from '../../model/claims.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import type { Submission } from '../../model/team-types.js';
import { submissionOf } from '../../model/team.js';
import type { Project } from '../project.js';
import { type DefaultBranch, findDefaultBranch, labelOf } from './default-branch.js';
import { changeOnBranch, isClosedByMessage, judgeChange, landingsSince } from './landing.js';
import { closeFinishedParents, isWaitingForChildren } from './parents.js';

/** Asks git now, outside the clone's lock. The write that it gives closes only what is still as it was then. */
export function planClosings(
  project: Project,
  tree: Tree,
  pending: readonly Issue[],
): ((draft: Draft) => Written<void>) | undefined {
  const inReview = pending.filter(submissionOf);
  const branch = inReview.length > 0 ? findDefaultBranch(project) : undefined;
  const landed = branch ? findLanded(project, branch, inReview) : [];
  const parents = pending.filter(isWaitingForChildren).map(({ id }) => id);
  if (landed.length === 0 && closeFinishedParents(new Draft(tree), parents).length === 0) return undefined;
  return (draft) => {
    const merged = branch ? landed.flatMap((issue) => closeLanded(project, draft, issue, branch)) : [];
    const finished = closeFinishedParents(draft, [
      ...parents,
      ...merged.flatMap(({ parentId }) => stringsOf(parentId)),
    ]);
    for (const { id, title } of finished) project.inform(`Closed with its last child: ${id} ${textOf(title)}`);
    const ids = [...merged, ...finished].map(({ id }) => id).join(', ');
    return {
      subject: `Close ${ids}: ${merged.length > 0 ? 'merged' : 'no open children'}`,
      value: undefined,
      isAutomatic: true,
    };
  };
}

/** The reason is the same in every clone, so that two who close it at once don't conflict. */
function closeLanded({ inform }: Project, draft: Draft, judged: Issue, branch: DefaultBranch): Issue[] {
  const placed = draft.find(ISSUES, judged.id);
  const issue = placed?.row.value as Issue | undefined;
  const submission = issue && submissionOf(issue);
  if (!placed || !submission || submission.commit !== judged.submission?.commit) return [];
  inform(`Closed, since its code is on ${labelOf(branch)}: ${issue.id} ${textOf(issue.title)}`);
  const closing = {
    status: 'closed',
    closed_at: draft.now.toISOString(),
    close_reason: `Merged into ${branch.name}: ${textOf(submission.pr ?? submission.branch)}`,
  } as const;
  return [draft.update(ISSUES, placed, withoutEndedWork({ ...issue, ...closing }))];
}

/** It notes what it found absent, so that git is asked again only when a branch has moved. */
function findLanded({ repo, warn }: Project, branch: DefaultBranch, issues: readonly Issue[]): Issue[] {
  const path = join(repo.stateDir, 'not-landed.json');
  const noted = readList(path);
  const absent: string[] = [];
  const landed = issues.filter(({ id, submission }) => {
    if (!submission || !isWellFormed(submission) || submission.base === branch.tip) return false;
    const heads = headsOf(repo, submission, branch);
    const key = [id, submission.commit, submission.base, branch.tip, ...heads].join(' ');
    try {
      if (!noted.includes(key) && hasLanded(repo, id, submission, heads, branch.tip)) return true;
      absent.push(key);
    } catch (error) {
      if (!hasCode(error, 'GIT_FAILED')) throw error;
      warn(`${id} stays in review, since its code could not be looked for. ${messageOf(error)}`);
    }
    return false;
  });
  if (absent.join() !== noted.join()) unlessDiskRefuses(() => replaceFile(path, JSON.stringify(absent)));
  return landed;
}

function hasLanded(
  repo: Repository,
  id: string,
  submission: Submission,
  heads: readonly string[],
  tip: string,
): boolean {
  const since = landingsSince(repo, submission.base, tip);
  const verdict = judgeChange(repo, submission, since);
  if (verdict !== 'absent') return verdict === 'landed';
  // A review often adds commits that nobody submits again, and a squash then holds them too.
  const isMergedWithMore = (head: string): boolean => {
    const isLater =
      head !== submission.commit && hasCommit(repo, submission.commit) && isAncestor(repo, submission.commit, head);
    const change = isLater && since.isCurrent && changeOnBranch(repo, head, tip);
    return Boolean(change && judgeChange(repo, change, since) === 'landed');
  };
  return isClosedByMessage(repo, id, since.commits) || heads.some(isMergedWithMore);
}

/** Where the submitted branch stands, here and on the remote. */
function headsOf(repo: Repository, { branch }: Submission, { remote }: DefaultBranch): string[] {
  const refs = [`refs/heads/${branch}`, ...(remote === undefined ? [] : [`refs/remotes/${remote}/${branch}`])];
  return [...new Set(refs.flatMap((ref) => readRef(repo, ref) ?? []))];
}

/** These go to git, and anyone may have written them. */
function isWellFormed({ commit, base, fork, branch, files }: Submission): boolean {
  return (
    [commit, base, fork].every((oid) => isObjectId(textOf(oid))) &&
    isValidRefName(textOf(branch)) &&
    typeof files === 'string'
  );
}
