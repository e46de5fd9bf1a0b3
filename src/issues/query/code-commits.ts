// The commits of the project's code that name issues. Reading them starts git.
import { type LoggedCommit, readLog } from '../../../sync/git/log.js';
import { currentBranch, readRef } from '../../../sync/git/refs.js';
import { idsClosedBy } from '../../model/closing-words.js';
import type { Project } from '../../project/project.js';
import { chooseRemoteName } from '../../project/remote.js';
import { defaultBranchOf } from '../../project/team/default-branch.js';
import { orRefusal } from '../../text/errors.js';
import type { CodeCommit } from '../views/types.js';

const TIME_LIMIT_MS = 3000;
const SEARCHED_FOR_NAMES = 10_000;
const SEARCHED_FOR_CLOSINGS = 500;
// `bd-12.1` is one id, and the full stop after `SL-1a2b3c.` is not part of it.
const WORD = /[\w-]+(?:\.\d+)*/g;

/** For each list of an issue's names, the commits on any branch that hold one of them, newest first. */
export function commitsNaming(project: Project, names: readonly string[][]): CodeCommit[][] {
  const ledger = project.settings['sync.branch'];
  const without = (branch: string): string[] => [`--exclude=${branch}`, `--exclude=${branch}--*`];
  const detached = currentBranch(project.repo) === undefined ? ['HEAD'] : [];
  const revisions = [...without(ledger), '--branches', ...without(`*/${ledger}`), '--exclude=*/HEAD', '--remotes'];
  const commits = recentCommits(project, [...revisions, ...detached], SEARCHED_FOR_NAMES);
  return names.map((own) =>
    commits.filter(({ message }) => own.some((name) => namesIssue(message, name))).map(toCodeCommit),
  );
}

/** By issue id, the newest commit on the default branch that says "closes", "fixes" or "resolves" of it. */
export function commitsClosing(project: Project): Map<string, CodeCommit> {
  const tips = defaultBranchTips(project);
  const commits = tips.length === 0 ? [] : recentCommits(project, tips, SEARCHED_FOR_CLOSINGS);
  return new Map(
    commits.toReversed().flatMap((commit) => idsClosedBy(commit.message).map((id) => [id, toCodeCommit(commit)])),
  );
}

/** Also inside a branch's name, as in "Merge branch 'fix-SL-1a2b3c-login'". */
export function namesIssue(message: string, name: string): boolean {
  const [text, wanted] = [message.toLowerCase(), name.toLowerCase()];
  return text.includes(wanted) && (text.match(WORD) ?? []).some((word) => `-${word}-`.includes(`-${wanted}-`));
}

/** Here and on the remote, since either may be ahead. */
function defaultBranchTips(project: Project): string[] {
  const branch = defaultBranchOf(project, chooseRemoteName(project) ?? 'origin') ?? defaultBranchOf(project, undefined);
  return branch ? [branch.tip, readRef(project.repo, `refs/heads/${branch.name}`) ?? branch.tip] : [];
}

/** They only add to an answer, so a failure is a warning. */
export function recentCommits({ repo, warn }: Project, revisions: string[], most: number): LoggedCommit[] {
  const commits = orRefusal(() => readLog(repo, revisions, { most, timeLimit: TIME_LIMIT_MS }));
  if (Array.isArray(commits)) return commits;
  warn(`The code's commits were not searched. ${commits.message}`);
  return [];
}

function toCodeCommit({ message, ...commit }: LoggedCommit): CodeCommit {
  return { ...commit, subject: message.split('\n', 1)[0] ?? '' };
}
