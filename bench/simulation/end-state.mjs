// What must be true once everyone has synced, besides the promises to each write.
import { isDeepStrictEqual } from 'node:util';
import { differingIssues, findIn, keyOf } from './facts.mjs';
import { EXISTENCE } from './model.mjs';
import { BRANCH, SPECS } from './team.mjs';

export function endFaults({ clone: { known }, team, model }, issues, conflicts) {
  return [
    ...[...checkRepositories(team), ...checkLinks(issues)].map((text) => ({ text })),
    ...team.clones.flatMap((clone) => checkExports(clone, team.remote)),
    ...lostLinks(model, known, issues, conflicts),
  ];
}

function checkRepositories({ clones, remote, backup, isLinear }) {
  const tip = remote.git('rev-parse', BRANCH);
  for (const folder of [remote, ...(backup ? [backup] : []), ...clones])
    folder.git('fsck', '--strict', '--no-dangling');
  return [
    ...clones
      .filter((clone) => clone.git('rev-parse', BRANCH) !== tip)
      .map(({ name }) => `${name} is not at the remote's tip`),
    ...(backup && backup.git('rev-parse', BRANCH) !== tip ? ["the backup is not at the remote's tip"] : []),
    ...(!isLinear || remote.git('rev-list', '--merges', tip) === '' ? [] : ['the history is not linear']),
  ];
}

/** By value, since an export whose records are right keeps its own order and spelling. */
function checkExports(clone, remote) {
  return SPECS.flatMap((spec) => {
    const [published, exported] = [remote.recordsAt(BRANCH, spec), clone.records(spec)];
    const isSame = (record) => isDeepStrictEqual(filled(record), filled(findIn(published, keyOf(record))));
    const keys = [
      ...differingIssues(published, exported).map(({ key }) => key),
      ...exported.filter((record) => !isSame(record)).map(keyOf),
    ];
    return [...new Set(keys)].map((key) => ({ key, text: `${clone.name} exports another line in ${spec}` }));
  });
}

/** An empty value equals an absent one, and a change to `updated_at` alone is no edit. */
function filled(record = {}) {
  const counts = ([field, value]) => field !== 'updated_at' && value !== null && value.length !== 0;
  return Object.fromEntries(Object.entries(record).filter(counts));
}

function lostLinks(model, known, issues, conflicts) {
  return model.links
    .filter((link) => known.has(link))
    .flatMap(([from, to]) => {
      const [blocker, blocked] = [findIn(issues, from), findIn(issues, to)];
      if (!blocker || !blocked || blocked.blocked_by?.includes(blocker.id)) return [];
      const wasRemoved =
        model.unlinked.has(`${from} ${to}`) ||
        [blocker, blocked].some((issue) => model.writesTo(issue, EXISTENCE).length > 0);
      const isStored = conflicts.some((conflict) => model.storyOf(blocked).ids.has(conflict.record_id));
      return wasRemoved || isStored ? [] : { key: to, text: `the link ${blocker.id} blocks ${blocked.id} was lost` };
    });
}

function checkLinks(issues) {
  const byId = new Map(issues.map((issue) => [issue.id, issue]));
  const oneSided = (field, mirror) =>
    issues.flatMap((issue) =>
      (issue[field] ?? [])
        .filter((id) => byId.has(id) && !byId.get(id)[mirror]?.includes(issue.id))
        .map((id) => `${issue.id} has ${id} in ${field}, unmirrored`),
    );
  // Whatever remains after peeling off the issues that wait for nothing lies on a cycle.
  const cyclic = (field) => {
    let remaining = issues;
    for (let count = -1; count !== remaining.length;) {
      count = remaining.length;
      const ids = new Set(remaining.map(({ id }) => id));
      remaining = remaining.filter((issue) => [issue[field] ?? []].flat().some((id) => ids.has(id)));
    }
    return remaining.length > 0 ? [`a cycle of ${field} among ${remaining.map(({ id }) => id).join(', ')}`] : [];
  };
  return [
    ...oneSided('blocked_by', 'blocks'),
    ...oneSided('blocks', 'blocked_by'),
    ...cyclic('blocked_by'),
    ...cyclic('parentId'),
  ];
}
