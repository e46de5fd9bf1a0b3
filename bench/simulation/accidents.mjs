// What happens to people: lost networks, wrong clocks, kills and force-pushes.
import { MAIN, mayExchange } from './copy.mjs';
import { look, pickIssue } from './look.mjs';
import { BRANCH } from './team.mjs';

export const ACCIDENTS = [
  [4, toggleNetwork],
  [2, skewClock],
  [2, killSync],
  [1, killUpdate],
];

export const REWRITES = [[1, forcePush]];

/** Mostly online, since clones that never meet find nothing. */
export function toggleNetwork({ clone, team, random }) {
  if (!clone.isOffline && random.chance(0.75)) return undefined;
  clone.isOffline = !clone.isOffline;
  clone.git('remote', 'set-url', 'origin', clone.isOffline ? `${team.root}/nowhere.git` : team.remote.dir);
  return clone.isOffline ? 'go offline' : 'come online';
}

function skewClock({ clone, random }) {
  clone.skew = (random.below(49) - 24) * 3_600_000;
  return `set the clock ${clone.skew / 3_600_000} h off`;
}

function killSync({ clone, team, random }) {
  const step = 1 + random.below(24);
  mayExchange(clone, [team.remote]);
  const hasEnded = team.program.runKilled(clone.dir, ['sync'], step);
  return `sync, killed at its step ${step}${hasEnded ? ' (it ended first)' : ''}`;
}

async function killUpdate(context) {
  const { clone, team, model, random, token } = context;
  const [issue, label, step] = [pickIssue(random, await look(context)), token(), 1 + random.below(12)];
  if (!issue) return undefined;
  const hasEnded = team.program.runKilled(clone.dir, ['issue', 'update', issue.id, '--add-label', label], step);
  const writes = model.wrote(issue, { ...issue, labels: [...(issue.labels ?? []), label] });
  if (hasEnded) model.acknowledge(writes, clone.known);
  return `label ${label} on ${issue.id}, killed at its step ${step}${hasEnded ? ' (it ended first)' : ''}`;
}

function forcePush({ team: { remote }, model, random }) {
  const [ref, kind] = [`refs/heads/${BRANCH}`, random.pick(['rewind', 'rewind', 'squash', 'delete'])];
  if (remote.git('for-each-ref', ref) === '') return undefined;
  if (kind === 'delete') remote.git('update-ref', '-d', ref);
  else if (kind === 'squash') remote.git('update-ref', ref, remote.git('commit-tree', `${ref}^{tree}`, '-m', 'Squash'));
  else remote.git('update-ref', ref, random.pick(remote.git('rev-list', '--max-count=12', ref).split('\n')));
  remote.copies.get(MAIN).known = new Set();
  model.wasRewritten = true;
  return `someone does a ${kind} of the remote branch`;
}
