// What people do with git on code branches that track the exports. Git carries values from line to line.
import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { differingCells, doubledIn, isSameLine, type Lines, toLines } from '../cells.js';
import { EXPORTS, HIDDEN_ISSUES, TRACKED_EXPORTS } from '../folder.js';
import { type Action, type Actions, pick, type Turn } from '../step.js';
import type { Clone } from '../team.js';

export const SHARED_BRANCHES = ['main', 'feature'] as const;
/** Nobody commits on these. One tracks every export as it was at the start, and the other none. */
const OLD_BRANCHES = ['old-tracked', 'old-untracked'] as const;

export const GIT: Actions = {
  checkout: [3, withGit(checkout, [...SHARED_BRANCHES, ...OLD_BRANCHES])],
  restore: [1, withGit(restore)],
  stage: [2, withGit(({ clone }) => `git add${clone.git('add', '--update')}`)],
  commit: [8, withGit(commitAndPush)],
  amend: [2, withGit(amend)],
  pull: [5, withGit((turn) => pull(turn, '--no-rebase'))],
  rebase: [4, withGit((turn) => pull(turn, '--rebase'))],
  'cherry-pick': [2, withGit(cherryPick)],
  stash: [2, withGit(({ clone }) => (clone.git('stash').startsWith('No local') ? undefined : 'git stash'))],
  pop: [3, withGit(pop)],
};

export function publishCodeBranches({ clone }: Turn): string {
  clone.git('commit', '--allow-empty', '-m', 'Start');
  clone.git('branch', 'old-untracked');
  clone.git('add', '--force', ...EXPORTS);
  clone.git('commit', '-m', 'Track the exports');
  clone.git('branch', 'old-tracked');
  clone.git('rm', '--cached', HIDDEN_ISSUES);
  clone.git('commit', '-m', 'Stop tracking one export');
  clone.git('branch', 'feature');
  clone.git('push', 'origin', ...SHARED_BRANCHES, ...OLD_BRANCHES);
  return 'commit the exports, and push the code branches';
}

/** Tracked exports show main. */
function withGit(action: Action, branches: readonly string[] = SHARED_BRANCHES): Action {
  return async (turn) => {
    const { clone } = turn;
    if (clone.dataBranch !== 'main' || !branches.includes(clone.codeBranch)) return undefined;
    const before = clone.lines();
    const line = await action(turn);
    forgetReplaced(clone, before);
    return line;
  };
}

/** What was typed into a line that git has replaced is gone, unless it can be traced. */
function forgetReplaced(clone: Clone, before: Lines): void {
  const after = clone.lines();
  const isKept = (key: string): boolean =>
    before.has(key) ? isDeepStrictEqual(before.get(key), after.get(key)) : isDeepStrictEqual(before, after);
  clone.unseen = clone.unseen.filter(({ key }) => isKept(key));
}

function checkout({ clone, choice }: Turn): string {
  clone.codeBranch = pick(['main', 'main', 'main', 'main', 'feature', 'feature', ...OLD_BRANCHES], choice);
  clone.git('checkout', '--force', clone.codeBranch);
  return `git checkout --force ${clone.codeBranch}`;
}

function restore({ clone, target, choice }: Turn): string {
  const path = pick(TRACKED_EXPORTS, target) ?? '';
  const source = pick(clone.git('rev-list', '--max-count=5', 'HEAD', '--', path).split('\n'), choice) ?? 'HEAD';
  clone.git('restore', '--source', source, path);
  return `git restore --source ${source.slice(0, 7)} ${path}`;
}

function commitAndPush(turn: Turn): string | undefined {
  const { team, clone, choice } = turn;
  if (!commit(turn)) return undefined;
  const isPushed = choice % 4 > 0 && clone.tryGit(['push', team.origin.dir, clone.codeBranch]).status === 0;
  return `git commit on ${clone.codeBranch}${isPushed ? ', and push' : ''}`;
}

/** The first commits stay, since they decide which exports are tracked. */
function amend(turn: Turn): string | undefined {
  const { team, clone, choice } = turn;
  if (!clone.git('log', '-1', '--format=%s').startsWith('Step')) return undefined;
  commit(turn, '--amend');
  // The second limit: the line is what HEAD held before, and no commit shows that it ever was another.
  const [parent, now] = [clone.linesAt('HEAD~1'), clone.lines()];
  clone.unseen = clone.unseen.filter(({ key }) => !parent.has(key) || !isSameLine(parent.get(key), now.get(key)));
  if (choice % 3 === 0) clone.git('push', '--force', team.origin.dir, clone.codeBranch);
  return `git commit --amend on ${clone.codeBranch}${choice % 3 === 0 ? ', and force-push' : ''}`;
}

function pull(turn: Turn, how: string): string {
  const { team, clone, target, choice } = turn;
  const branch = pick([clone.codeBranch, clone.codeBranch, ...SHARED_BRANCHES], target);
  const cleaned = cleanUp(turn);
  // A plain `git pull` fetches the sync branch too.
  const isFetched = choice % 2 === 0 && !clone.isOffline;
  if (isFetched) clone.git('fetch', 'origin');
  const driver = merge(turn, 'pull', how, '--no-edit', team.origin.dir, branch);
  if (branch === clone.codeBranch) clone.git('push', team.origin.dir, branch);
  return `${cleaned}, ${isFetched ? 'fetch, ' : ''}pull ${how} ${branch} into ${clone.codeBranch}${driver}`;
}

function cherryPick(turn: Turn): string | undefined {
  const picked = pick(turn.team.codeCommits.slice(-8), turn.target);
  if (!picked) return undefined;
  const cleaned = cleanUp(turn);
  turn.clone.git('fetch', picked.dir, picked.id);
  const driver = merge(turn, 'cherry-pick', '--keep-redundant-commits', picked.id);
  return `${cleaned}, cherry-pick ${picked.id.slice(0, 7)}${driver}`;
}

/** A pop onto a line that has changed since makes the stash's change anew, as typing it there would. */
function pop(turn: Turn): string | undefined {
  const { team, clone } = turn;
  if (clone.git('stash', 'list') === '') return undefined;
  const cleaned = cleanUp(turn);
  const [before, stashed] = [clone.lines(), clone.linesAt('stash')];
  const driver = merge(turn, 'stash', 'pop');
  for (const [key, { record, cells }] of clone.lines()) {
    const replaced = before.get(key);
    if (replaced && record.updated_at !== stashed.get(key)?.record.updated_at)
      for (const write of team.model.write(key, replaced.cells, cells, clone.past)) clone.made.add(write);
  }
  return `${cleaned}, stash pop${driver}`;
}

/** Git merges nothing into a changed file, so people commit it or throw it away. */
function cleanUp(turn: Turn): string {
  const before = turn.clone.lines();
  if (turn.choice % 5 < 3) commit(turn);
  else turn.clone.git('reset', '--hard');
  forgetReplaced(turn.clone, before);
  return turn.choice % 5 < 3 ? 'git commit' : 'git reset --hard';
}

function commit({ team, clone }: Turn, ...flags: string[]): boolean {
  if (flags.length === 0 && clone.git('status', '--porcelain', '--untracked-files=no') === '') return false;
  // The file may undo what is staged.
  clone.git('commit', '--all', '--allow-empty', ...flags, '-m', `Step ${team.model.step}`);
  team.codeCommits.push({ dir: clone.dir, id: clone.git('rev-parse', 'HEAD') });
  return true;
}

/** Whoever merges has both sides in front of them. So a change that the merge drops, they replace knowingly. */
function merge({ team, clone, choice }: Turn, ...args: string[]): string {
  const ours = [' with our driver', clone.program.mergeDriver];
  const [name, driver] = pick(
    [ours, ours, ours, ours, ours, [' keeping ours', 'true'], [' taking theirs', 'cp %B %A']],
    choice,
  );
  const log = mkdtempSync(join(team.root, 'merges-'));
  const logged = `d=$(mktemp -d '${log}/XXXXXX') && cp %O $d/base && cp %A $d/ours && cp %B $d/theirs && ${driver} && cp %A $d/result`;
  clone.git('-c', `merge.chosen.driver=${logged}`, ...args);
  const merges = readdirSync(log);
  for (const folder of merges) {
    const read = (file: string): Lines => toLines([['', readFileSync(join(log, folder, file), 'utf8')]]);
    const [base, result] = [read('base'), read('result')];
    for (const member of [...result.values()].flatMap(({ record }) => doubledIn(record))) team.doubledInGit.add(member);
    for (const side of [read('ours'), read('theirs')]) {
      for (const [key, { cells }] of side) {
        const merged = result.get(key)?.cells;
        const changed = differingCells(base.get(key)?.cells, cells);
        for (const cell of merged ? differingCells(cells, merged) : [])
          if (changed.includes(cell)) clone.made.add(team.model.writeCell(key, cell, cells, merged));
      }
    }
  }
  return merges.length > 0 ? (name ?? '') : '';
}
