// What happens to people: lost networks, wrong clocks, kills and force-pushes.
import { cellsOf, keyOf, membersOf } from '../cells.js';
import { SYNC_BRANCH } from '../folder.js';
import { type Actions, pick, pickBusy, type Turn } from '../step.js';
import { owe, watch } from '../watch.js';
import { listIssues } from './commands.js';

export const ACCIDENTS: Actions = {
  network: [3, (turn) => setOffline(turn, !turn.clone.isOffline && turn.choice % 4 === 0)],
  clock: [2, skewClock],
  'kill a sync': [2, (turn) => kill(turn, ['sync'], 24)],
  'kill an update': [1, killUpdate],
};

export const REWRITES: Actions = { 'force-push': [1, forcePush] };

export function setOffline({ team, clone }: Turn, isOffline: boolean): string | undefined {
  if (clone.isOffline === isOffline) return undefined;
  clone.isOffline = isOffline;
  clone.git('remote', 'set-url', 'origin', isOffline ? `${team.root}/nowhere.git` : team.origin.dir);
  return isOffline ? 'go offline' : 'come online';
}

/** The next command finishes what the killed one left, so the two are judged together. */
export function kill(turn: Turn, args: string[], mostSteps: number, ifEnded?: () => void): Promise<string> {
  const { clone, choice } = turn;
  const step = 1 + (choice % mostSteps);
  return watch(turn, async ({ issues, branches }) => {
    const { hasEnded, stderr } = clone.program.runKilled(clone.dir, args, step);
    clone.said.push(stderr);
    await issues.list();
    clone.dataBranch = (await branches.list({ offline: true })).find(({ current }) => current)?.name ?? 'main';
    if (hasEnded) ifEnded?.();
    return `${args.join(' ')}, ${hasEnded ? 'which ends before its' : 'killed at its'} step ${step}; list`;
  });
}

function skewClock({ clone, choice }: Turn): string {
  const hours = (choice % 49) - 24;
  clone.skew = hours * 3_600_000;
  return `set the clock ${hours} h off`;
}

async function killUpdate(turn: Turn): Promise<string | undefined> {
  const { team, clone } = turn;
  const issue = pickBusy(await listIssues(turn), turn.target);
  if (!issue) return undefined;
  const label = team.token(clone);
  const after = cellsOf({ ...issue, labels: [...membersOf(issue, 'labels'), label] });
  const writes = team.model.write(keyOf(issue), cellsOf(issue), after, clone.past);
  return kill(turn, ['issue', 'update', issue.id, '--add-label', label], 12, () => owe(clone.copyOf(), writes));
}

function forcePush({ team, target, choice }: Turn): string | undefined {
  const { origin } = team;
  const [ref, tip] = [`refs/heads/${SYNC_BRANCH}`, origin.dataBranches().get('main')];
  if (!tip) return undefined;
  const kind = pick(['rewind', 'rewind', 'squash', 'squash', 'deletion'], choice);
  if (kind === 'deletion') origin.git('update-ref', '-d', ref);
  else if (kind === 'rewind')
    origin.git('update-ref', ref, pick(origin.git('rev-list', '--max-count=12', tip).split('\n'), target) ?? tip);
  else {
    const squash = origin.git('commit-tree', `${tip}^{tree}`, '-m', 'Squash');
    team.knownAt.set(squash, new Set(team.knownIn(origin, tip)));
    origin.git('update-ref', ref, squash);
  }
  team.wasRewritten = true;
  return `someone force-pushes a ${kind} of the sync branch`;
}
