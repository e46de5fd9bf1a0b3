import { expect, test } from 'vitest';
import { relate } from '../../../sync/store/relation.js';
import { exactRange, listCommits } from '../../../sync/git/commits.js';
import { Sandbox } from '../../support/sandbox.js';
import { repoAt } from './repo.js';

/** A clone whose clock is a day behind made the eight commits before `shared`. Ours merges a branch from before them. */
function skewedHistory() {
  const place = new Sandbox().repository();
  const tree = place.git('mktree');
  const commit = (hour, ...parents) =>
    place.git(['commit-tree', tree, '-m', 'x', ...parents.flatMap((parent) => ['-p', parent])], {
      env: { GIT_COMMITTER_DATE: `${1_800_000_000 + hour * 3600} +0000` },
    });
  const fork = commit(31, commit(30));
  let shared = fork;
  for (let hour = 1; hour <= 8; hour++) shared = commit(hour, shared);
  const side = commit(32, fork);
  const ours = commit(33, shared, side);
  return { place, repo: repoAt(place), fork, shared, side, ours };
}

test('a wrong clock beside a merge does not make the remote look rewritten', () => {
  const { place, repo, fork, shared, ours } = skewedHistory();
  expect(place.git(`rev-list ${ours}...${shared}`)).toContain(fork);
  const relation = relate(repo, { ours, remote: shared, synced: fork });
  expect(relation).toMatchObject({ isRewritten: false, base: shared, localAhead: 2, remoteAhead: 0 });
});

test('a range leaves out all that its base has, whatever the dates', () => {
  const { repo, shared, side, ours } = skewedHistory();
  expect(listCommits(repo, exactRange(repo, [ours, `^${shared}`])).map(({ oid }) => oid)).toEqual([ours, side]);
});
