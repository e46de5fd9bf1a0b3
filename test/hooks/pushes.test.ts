import { expect, test } from 'vitest';
import { hasForcingWord } from '../../hooks/forced-push.js';
import { addressOf } from '../../hooks/push-target.js';
import { BRANCH, id, issues } from '../support/records.js';
import { Sandbox, team } from '../support/sandbox.js';

test.each([
  ['git@host.test:team/app.git', 'https://user@Host.test/team/app/', true],
  ['ssh://git@host.test:22/team/app', 'host.test:team/app.git', true],
  ['file:///srv/app.git', '../app.git/', true],
  ['https://host.test/team/app', 'https://host.test/me/app', false],
  ['https://host.test:8443/app', 'https://host.test/app', false],
])('%s and %s name one repository: %s', (first, second, isSame) => {
  expect(addressOf(first, '/srv/clone') === addressOf(second, '/srv/clone')).toBe(isSame);
});

test.each([
  ['push --all --follow-tags -qu origin fix', false],
  ['push -qf --all', true],
  ['push --force-with-lease', true],
  ['push --mirror', true],
  ['push origin +main', true],
])('git %s is forced: %s', (line, isForced) => {
  expect(hasForcingWord(line.split(' '))).toBe(isForced);
});

test("only a push to the ledger's remote syncs, and a private ledger goes nowhere", () => {
  const { sandbox, a } = team(1);
  sandbox.home.git('init -q --bare fork.git');
  a.git('remote add fork ../fork.git');
  a.sl('hooks install');
  a.edit(1, { priority: 0 });
  a.git('push -q fork main');
  expect(sandbox.published()[0].priority).toBe(2);
  a.git('push -q ../remote.git main:by-url');
  expect(sandbox.published()[0].priority).toBe(0);
  a.sl('config set --local sync.remote none');
  for (const flag of ['--all', '--mirror'])
    expect(a.run('git', `push -q ${flag} fork`, { exit: 1 }).stderr).toContain('private');
  a.git('push -q --all fork', { exit: 1, env: { SL_SYNC_TIMEOUT: 'faulty' } });
  a.git('push -q fork main:more');
  expect(sandbox.home.at('fork.git').git('for-each-ref')).not.toContain('specledger');
});

test('git push --all from behind pushes the code, but not with force or with a waiting conflict', () => {
  const { sandbox, a, b } = team();
  b.sl('hooks install');
  a.edit(1, { title: 'Ahead' });
  a.sync();
  b.git('branch topic');
  const tip = sandbox.tip();
  expect(b.run('git', 'push -qf --all origin', { exit: 1 }).stderr).toContain('would rewrite');
  b.git('-c remote.origin.push=+refs/heads/*:refs/heads/* push -q origin', { exit: 1 });
  expect(sandbox.remote.git('branch')).not.toContain('topic');
  b.git('push -q --all origin', { exit: 1 });
  expect([sandbox.remote.git('branch --list topic'), sandbox.tip(), b.record(1).title]).toEqual([
    'topic',
    tip,
    'Ahead',
  ]);

  a.edit(2, { title: 'Theirs' });
  a.sync();
  b.edit(2, { title: 'Ours' });
  b.sync('--strategy manual', { exit: 3 });
  expect(b.run('git', 'push -q --all origin', { exit: 1 }).stderr).toContain('waits for your decision');
  expect(sandbox.tip()).toBe(a.git(`rev-parse ${BRANCH}`));
});

test('an empty remote gets the code first', () => {
  const sandbox = new Sandbox();
  sandbox.home.git('init -q --bare remote.git');
  const a = sandbox.clone('a');
  a.git('commit -q --allow-empty -m start');
  a.save(issues(1));
  a.sl('init');
  expect(a.run('git', 'push -qu origin HEAD:main').stderr).toContain('sl sync');
  expect(sandbox.remote.git('branch')).not.toContain(BRANCH);
  a.git('push -q origin HEAD:topic');
  expect(sandbox.published()).toEqual(issues(1));
});

test('conflicts are shown though the push after the merge is refused', () => {
  const { sandbox, a, b } = team();
  b.sl('hooks install');
  for (const [number, strict] of [false, true].entries()) {
    a.edit(number + 1, { title: 'Theirs' });
    a.sync();
    b.edit(number + 1, { title: 'Ours' });
    sandbox.remote.script('hooks/pre-receive', `! grep -q ${BRANCH}`);
    const options = { exit: Number(strict), env: { SL_HOOKS_STRICT: String(strict) } };
    const { text } = b.run('git', `push -q origin main:work-${number}`, options);
    expect(text).toMatch(new RegExp(`sl: Conflicts[^]*${id(number + 1)}`));
    sandbox.remote.remove('hooks/pre-receive');
  }
});
