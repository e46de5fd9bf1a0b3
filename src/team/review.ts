// With a protected default branch, work is done when it is merged. A sync closes what is submitted here.
import { withFields } from '../../merge/codec/json.js';
import { mergeBases } from '../../sync/git/commits.js';
import { currentBranch, readHead } from '../../sync/git/refs.js';
import { git, gitText } from '../../sync/git/runner.js';
import { isLedgerBranch } from '../../sync/store/data-branches.js';
import { findIssue, nameIssues } from '../issues/query/find.js';
import { isOwn } from '../issues/rules/readiness.js';
import { checklistOf, refuseClosed, refuseGate, withStatus } from '../issues/rules/status.js';
import { newComment, withComment } from '../issues/write/comment.js';
import { otherHolder, refuseLostLease } from '../issues/write/holding.js';
import { publishOrSave } from '../issues/write/publish.js';
import { withRenewedLease } from '../model/claims.js';
import type { Issue } from '../model/issue-types.js';
import { ISSUES } from '../model/layout.js';
import type { Submission } from '../model/team-types.js';
import { submissionOf } from '../model/team.js';
import type { Project } from '../project/project.js';
import {
  findDefaultBranch,
  labelOf,
  learnDefaultBranch,
  requireDefaultBranch,
  untrackedTip,
} from '../project/team/default-branch.js';
import { changeOnBranch, judgeChange, landingsSince } from '../project/team/landing.js';
import { signerOf } from '../project/team/worker.js';
import { invalidField, ruleBroken } from '../text/errors.js';
import { isWebUrl } from '../text/web-url.js';
import { addressee, noticeUnknownAddressee } from './addressee.js';
import type { SubmitOptions } from './types.js';
import type { Change } from '../project/team/same-change.js';

type Code = Change & Pick<Submission, 'branch' | 'base'>;

export async function submitIssue(project: Project, id: string, { pr, to }: SubmitOptions = {}): Promise<Issue> {
  const given = {
    ...(pr !== undefined && { pr: checkedUrl(pr) }),
    ...(to !== undefined && { to: addressee(project, to) }),
  };
  await learnDefaultBranch(project);
  const code = readCode(project, id);
  const { name, checkout = '' } = signerOf(project.store);
  const at = new Date().toISOString();
  const submitted = await publishOrSave(project, 'submission', (attempting, draft, isPublished) => {
    const found = findIssue(draft, id);
    const { issue } = found;
    checkIssue(attempting, issue, isPublished);
    if (given.to) noticeUnknownAddressee(attempting, draft.base, given.to);
    const earlier = submissionOf(issue);
    const kept = earlier?.branch === code.branch && { pr: earlier.pr, to: earlier.to };
    const submission = withFields({ by: name, at, checkout, ...code }, { ...kept, ...given });
    const started = withStatus(issue, 'in_progress', draft.now);
    const value = draft.update<Issue>(ISSUES, found, { ...started, assignee: issue.assignee || name, submission });
    return { subject: `Submit ${nameIssues([issue])}`, value };
  });
  await noticeUnsharedCode(project, id, code);
  return submitted;
}

/** It stays claimed, and its lease starts afresh. With `comment`, a reviewer sends it back. */
export async function withdrawIssue(project: Project, id: string, comment?: string): Promise<Issue> {
  const note = comment === undefined ? undefined : newComment(project.store.identity.actor(), comment);
  return publishOrSave(project, 'withdrawal', (_, draft) => {
    const found = findIssue(draft, id);
    const { issue } = found;
    refuseClosed(issue);
    if (!submissionOf(issue)) throw ruleBroken(`${issue.id} is not in review.`, '`sl list --in-review` shows what is.');
    const commented = note ? withComment(issue, note) : issue;
    const withdrawn = withRenewedLease(withFields(commented, { submission: undefined }), draft.now);
    return {
      subject: `${note ? 'Send back' : 'Withdraw'} ${nameIssues([issue])}`,
      value: draft.update(ISSUES, found, withdrawn),
    };
  });
}

function checkedUrl(typed: string): string {
  const url = typed.trim();
  if (isWebUrl(url)) return url;
  throw invalidField(
    'pr',
    'pr must be an http or https URL with no password.',
    "Give the pull request's address, or leave it out.",
  );
}

function checkIssue(project: Project, issue: Issue, isPublished: boolean): void {
  refuseClosed(issue);
  refuseGate(issue);
  refuseLostLease(project, issue, isPublished);
  const holder = otherHolder(project, issue);
  if (holder !== undefined && !isOwn(issue, project.store.identity.actor()))
    project.warn(`${issue.id} is claimed by ${holder}.`, `\`sl submit ${issue.id} --withdraw\` undoes this.`);
  if (checklistOf(issue).some(({ checked }) => !checked))
    project.warn(
      `The definition of done of ${issue.id} is not met, and the merge will close it all the same.`,
      `Tick an item with \`sl update ${issue.id} --check-dod NUMBER\`.`,
    );
}

function readCode(project: Project, id: string): Code {
  const { repo, settings } = project;
  const [branch, commit] = [currentBranch(repo), readHead(repo)];
  if (branch === undefined || commit === undefined || isLedgerBranch(settings['sync.branch'], branch))
    throw ruleBroken(
      'This checkout is on no code branch with commits.',
      'Run `git switch -c NAME`, and commit your work.',
    );
  const target = requireDefaultBranch(project);
  if (mergeBases(repo, commit, target.tip).length === 0)
    throw ruleBroken(
      `${branch} and ${labelOf(target)} have no commit in common here.`,
      'In a shallow clone, run `git fetch --unshallow`.',
    );
  const change = changeOnBranch(repo, commit, target.tip);
  if (!change || judgeChange(repo, change, landingsSince(repo, change.fork, target.tip)) === 'landed')
    throw ruleBroken(
      `The branch ${branch} has nothing to merge into ${labelOf(target)}.`,
      `Commit your work first. If it is merged already, or needs no code, run \`sl close ${id}\`.`,
    );
  return { branch, base: target.tip, ...change };
}

/** A reviewer sees only what is committed and pushed. */
async function noticeUnsharedCode(project: Project, id: string, { branch, commit }: Code): Promise<void> {
  const { repo, warn } = project;
  const changed = git(repo, [
    '--no-optional-locks',
    'status',
    '--porcelain',
    '-z',
    '--no-renames',
    '--untracked-files=no',
  ]);
  const paths = changed.stdout
    .toString()
    .split('\0')
    .filter(Boolean)
    .map((entry) => entry.slice(3));
  if (paths.some((path) => project.layout.tableAt(path) === undefined))
    warn(
      'Some changes are not committed, so they are not in review.',
      `Commit them, and run \`sl submit ${id}\` again.`,
    );
  const target = findDefaultBranch(project);
  if (target?.remote === undefined) return;
  const pushed = ['--remotes', ...(await untrackedTip(project, branch))];
  const isPushed = gitText(repo, ['rev-list', '--max-count=1', commit, '--not', ...pushed, '--']) === '';
  const refspec = branch === target.name ? `HEAD:refs/heads/${id}` : branch;
  if (!isPushed) warn(`The branch ${branch} is not pushed yet.`, `Run \`git push ${target.remote} ${refspec}\`.`);
}
