import * as fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { acquireLock } from '../../../sync/disk/lock.js';
import { expectGitWorks, HARMS, loosen, objectFile } from '../../support/damage.js';
import { BRANCH, FILE, id, issues, toJsonl } from '../../support/records.js';
import { type Place, Sandbox, solo, team } from '../../support/sandbox.js';

/** The refs, the settings, and the name of each file but git's objects and logs. */
function stateOf(place: Place): unknown[] {
  const isGits = /^\.git\/(?:objects|logs|refs\/(?:heads|remotes)|reftable|packed-refs|(?:ORIG|FETCH)_HEAD)/;
  const files = fs.readdirSync(place.dir, { recursive: true, encoding: 'utf8' }).filter((name) => !isGits.test(name));
  const texts = ['.git/config', '.git/info/exclude'].map(place.read);
  return [place.git('for-each-ref --format=%(refname)'), texts, files.toSorted()];
}

test('it refuses while anything is unpublished, and then leaves every checkout as it was', () => {
  const { sandbox } = team(1, issues(2));
  const a = sandbox.clone('leaving');
  a.script('.git/hooks/pre-push', 'true');
  a.write('specledger/001-demo/spec.md', 'Mine');
  a.git('worktree add -q ../linked');
  a.git(`branch ${BRANCH}--mine`);
  const linked = sandbox.home.at('linked');
  const before = stateOf(a);
  expect([a.json('uninstall'), stateOf(a)]).toEqual([{ removed: [], left: [] }, before]);

  for (const line of ['init', 'remember Tides', 'branch create plan']) a.sl(line);
  a.git(`branch -u origin/${BRANCH} ${BRANCH}`);
  linked.sl('branch switch plan');
  linked.sl(`update ${id(1)} -p 0`);
  linked.type(2, { priority: 0 });
  const exported = a.read();
  a.write(FILE, `${exported}{\n`);
  expect(a.error('uninstall --yes').unpublished).toEqual([
    `1 commit on ${BRANCH}`,
    '2 commits on the data branch plan',
    `${FILE}, which can't be read`,
    `edits in ${linked.path(FILE)}`,
  ]);
  a.write(FILE, exported);
  for (const place of [a, linked]) place.sync();
  sandbox.remote.git(`branch -m ${BRANCH}--plan away`);
  expect(a.error('uninstall --yes').unpublished).toEqual(['2 commits on the data branch plan']);
  sandbox.remote.git(`branch -m away ${BRANCH}--plan`);

  expect(a.error('uninstall').code).toBe('CONFIRMATION_NEEDED');
  expect(a.onTerminal('uninstall', 'y\n').text).toContain('Uninstalled');
  a.git(`update-ref -d refs/remotes/origin/${BRANCH}--plan`);
  expect([stateOf(a), a.read('.git/hooks/pre-push')]).toEqual([before, '#!/bin/sh\ntrue\n']);
  expect([fs.readdirSync(linked.dir).toSorted(), sandbox.published().length]).toEqual([['.git', 'code.txt'], 2]);
});

test('a ledger with no remote needs --force, also after git has moved or deleted its branch', () => {
  const place = solo([]);
  for (const line of ['init --no-hooks', 'create Mine']) place.sl(line);
  place.git(`branch -f ${BRANCH} ${BRANCH}~1`);
  expect(place.error('uninstall --yes').unpublished).toEqual([`2 commits on ${BRANCH}`]);
  place.git(`branch -D ${BRANCH}`);
  expect(place.error('uninstall --yes').hint).toMatch(
    `no remote. To keep it, run \`git bundle create ledger.bundle --branches='${BRANCH}*'\``,
  );
  place.sl('uninstall --yes --force');
  expect([fs.readdirSync(place.dir), place.has('.git/specledger')]).toEqual([['.git'], false]);
});

test('what the remote has lost is unpublished, and a remote that is down is taken as last seen', () => {
  const { sandbox, a } = team(1);
  a.sl(`update ${id(1)} -p 0`);
  const { commit } = a.sync();
  sandbox.remote.git(`branch -f ${BRANCH} ${BRANCH}~1`);
  expect(a.error('uninstall --yes').unpublished).toEqual([`1 commit on ${BRANCH}`]);
  a.git(`update-ref refs/remotes/origin/${BRANCH} ${commit}`);
  sandbox.remote.git(`branch -D ${BRANCH}`);
  expect(a.error('uninstall --yes')).toMatchObject({
    code: 'RULE_BROKEN',
    hint: expect.stringContaining('sl recover'),
  });
  a.git('remote set-url origin ../gone.git');
  expect(a.sl('uninstall --yes').stderr).toContain('last fetched');
});

test('a damaged clone is mended first, while the copies for that are there', () => {
  const { a } = team(1);
  loosen(a);
  HARMS.emptied(a, objectFile(a.git(`rev-parse ${BRANCH}:${FILE}`)));
  expect(a.error('uninstall --yes').hint).toContain('sl doctor --fix');
  for (const line of ['doctor --fix', 'uninstall --yes']) a.sl(line);
  expectGitWorks(a);
});

test('a file that was never read stays, as at a new artifact_path', () => {
  const { a } = team(1, issues(1));
  a.write('specledger/specledger.yaml', 'artifact_path: docs\n');
  a.save(issues(2), 'docs/001-demo/issues.jsonl');
  a.sl('uninstall --yes');
  expect([a.has(FILE), a.records('docs/001-demo/issues.jsonl')]).toEqual([false, issues(2)]);
});

test('files that no ledger vouches for stay', () => {
  const place = solo();
  place.sl('hooks install');
  place.sl('uninstall --yes --force');
  expect([place.records(), place.has('.git/hooks/pre-push')]).toEqual([issues(3), false]);
});

test("it names what stays: the team's files, shared hooks, and a branch that is checked out", () => {
  const { sandbox, a } = team(1, [], { [FILE]: toJsonl(issues(1)), '.specledger/config.yaml': 'actor: me\n' });
  const hooks = sandbox.home.path('hooks');
  a.git(['worktree', 'add', '-q', '../ledger', BRANCH]);
  a.git(`config --global core.hooksPath ${hooks}`);
  for (const line of ['hooks install', 'setup agents']) a.sl(line);
  const names = a.json('uninstall --yes').left.map(({ name }) => name);
  expect(names).toEqual([hooks, FILE, BRANCH, 'AGENTS.md', '.specledger/config.yaml']);
  const changes = [a, sandbox.home.at('ledger')].map((place) => place.git('status --short'));
  expect([changes, fs.readdirSync(hooks).length, a.json('uninstall').removed]).toEqual([['?? AGENTS.md', ''], 4, []]);
});

test('it waits for upkeep, and an empty ledger is no unpublished work', async () => {
  const place = new Sandbox().repository();
  place.sl('init --no-hooks');
  const release = await acquireLock(place.path('.git/specledger/upkeep/lock'), 5000);
  const leaving = place.start('uninstall --yes');
  await expect
    .poll(() => fs.readdirSync(place.path('.git/specledger')).join(), { timeout: 60_000 })
    .toMatch('sync-lock');
  await setTimeout(300);
  expect(place.git('branch')).toBe(BRANCH);
  release();
  expect([(await leaving).exitCode, place.git('branch')]).toEqual([0, '']);
});

test('after each kill, git works and the next run goes on', () => {
  const { sandbox } = team(1, issues(1));
  const a = sandbox.clone('leaving');
  const before = stateOf(a);
  a.sl('init');
  let run = a.interfered('uninstall --yes', { KILL_AT_STEP: '2' });
  for (let step = 2; run.signal; step++) {
    a.git('fetch -q');
    run = a.interfered('uninstall --yes', { KILL_AT_STEP: String(step) });
  }
  expect([run.exitCode, stateOf(a)]).toEqual([0, before]);
});
