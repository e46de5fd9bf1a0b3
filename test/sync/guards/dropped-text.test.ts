// A plain sync publishes nothing from a history that the remote has dropped, whatever carries it.
import { expect, test } from 'vitest';
import { BRANCH, id, issue, issues } from '../../support/records.js';
import { team } from '../../support/sandbox.js';
import { scenario } from '../../support/scenario.js';

const SECRET = 'hunter2';
const LEAKED = issue(1, { title: `Rotate\t${SECRET}`, description: `The key is ${SECRET}. Teh end` });

function purge(sandbox) {
  sandbox.tamper((raw) => raw.run('sh', ['-c', `git grep -lz ${SECRET} | xargs -0r sed -i s/${SECRET}/gone/g`]));
  sandbox.squash();
}
const everything = (sandbox) => sandbox.remote.git('log -p -m --all');

test.each([
  ['an edit of the same line', ({ a }) => a.sl(['update', id(1), '-d', `The key is ${SECRET}. The end`])],
  ...[
    ['the base of a conflict', 'one', 'other'],
    ['the loser of a conflict', `still ${SECRET}`, 'other'],
  ].map(([name, theirs, ours]) => [
    name,
    ({ a, b }) => {
      b.sl(['update', id(1), '-d', theirs]);
      b.sync();
      a.sl(['update', id(1), '-d', ours]);
      a.sync('--no-push');
    },
  ]),
])('%s stops the sync, and --accept-rewrite publishes the rest', (_, carry) => {
  const people = team(2, [LEAKED, issue(2)]);
  const { sandbox, a } = people;
  carry(people);
  a.sl(`update ${id(1)} ${id(2)} -p 0`);
  purge(sandbox);
  expect(a.error('sync', 4).records).toMatchObject([{ id: id(1) }]);
  a.sl('recover --accept-rewrite --yes');
  expect(everything(sandbox)).not.toContain(SECRET);
  expect(sandbox.published()).toMatchObject([{ priority: 0 }, { priority: 0 }]);
});

test('--accept-rewrite asks before it leaves out an edit that carries dropped text', () => {
  const { sandbox, a } = team(1, [LEAKED]);
  a.sl(['update', id(1), '-d', `The key is ${SECRET}. The end`]);
  purge(sandbox);
  expect(a.json('recover').ways_out).toContainEqual({
    mode: 'accept-rewrite',
    drops: [expect.objectContaining({ id: id(1) })],
  });
  expect(a.sl('recover --accept-rewrite', { exit: 'any' }).stderr).toContain('--yes');
});

test('only a message that has a dropped title is replaced', () => {
  const { sandbox, a } = team(1, [LEAKED, issue(2, { title: 'Rotate' })]);
  for (const number of [1, 2]) a.sl(`close ${id(number)}`);
  purge(sandbox);
  a.sync();
  expect(sandbox.remote.git(`log -2 --format=%s ${BRANCH}`).split('\n')).toEqual([
    `[skip ci] Close ${id(2)} Rotate`,
    `[skip ci] Update ${id(1)}`,
  ]);
});

test('a word that we typed anew stops no sync, though a teammate has removed it from another field', () => {
  const { sandbox, a, b } = team(2, issues(2));
  b.sl(`update ${id(1)} --title Tides`);
  b.sync();
  a.sync();
  b.sl(`update ${id(1)} --title Renamed`);
  b.sync();
  sandbox.squash();
  a.sl(`update ${id(1)} --notes Tides`);
  expect(a.sync()).toMatchObject({ rewritten: true, pushed: true });
});

test.each([
  [
    'a remote that git renamed',
    ({ a }) => {
      a.git('remote rename origin upstream');
      return a;
    },
  ],
  [
    'a branch that git made',
    ({ sandbox }) => {
      const late = sandbox.clone('late');
      late.git(`branch ${BRANCH} origin/${BRANCH}`);
      return late;
    },
  ],
])('with %s, a rewrite is still noticed', (_, prepare) => {
  const people = team(1, [LEAKED]);
  const clone = prepare(people);
  purge(people.sandbox);
  clone.git('fetch -q');
  expect(clone.sync()).toMatchObject({ rewritten: true });
  expect(everything(people.sandbox)).not.toContain(SECRET);
});

/** Main has followed a rewrite that removed the secret, and the data branch `plan` began before it. */
const withOldDataBranch = scenario(() => {
  const { sandbox, a } = team(1);
  a.sl('hooks install');
  a.sl(`update ${id(1)} --notes ${SECRET}`);
  a.sl('branch create plan');
  a.sl(`update ${id(2)} -p 0`);
  a.sync();
  purge(sandbox);
  a.sync();
  return { sandbox, a };
});

test.each([
  ['a push of all branches', (a) => expect(a.git('push --all', { exit: 1 })).toBe('')],
  [
    'a recovery that was refused and undone',
    (a, { remote }) => {
      remote.script('hooks/pre-receive', 'exit 1');
      a.error('recover --merge', 5);
      remote.remove('hooks/pre-receive');
      a.sl('recover --undo --yes');
    },
  ],
  [
    'git has pruned the dropped tip',
    (a) => {
      for (const ref of a.git('for-each-ref --format=%(refname) refs/specledger/rewritten/').split('\n'))
        a.git(`update-ref -d ${ref}`);
      for (const command of ['reflog expire --expire-unreachable=now --all', 'gc -q --prune=now']) a.git(command);
    },
  ],
])('a data branch from before a purge stays unpublished after %s', (_, meanwhile) => {
  const { sandbox, a } = withOldDataBranch();
  meanwhile(a, sandbox);
  a.sl('branch switch plan');
  expect(a.error('sync', 4).dropped_history).toBe(true);
  expect(everything(sandbox)).not.toContain(SECRET);
});

test('a record that the rewrite deleted stays deleted, if our edit of it carries dropped text', () => {
  const { sandbox, a, b } = team(2, [LEAKED, issue(2)]);
  b.sl(`issue delete ${id(1)}`);
  b.sync();
  sandbox.squash();
  a.sl(`update ${id(1)} -p 0`);
  expect(a.error('sync', 4).records).toMatchObject([{ id: id(1) }]);
  a.sl('recover --accept-rewrite --yes');
  expect(sandbox.published()).toEqual([issue(2)]);
  expect(sandbox.published('.specledger/ledger/tombstones.jsonl')[0]).not.toHaveProperty('restored');
  expect(everything(sandbox)).not.toContain(SECRET);
});
