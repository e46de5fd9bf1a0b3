import { expect, test, vi } from 'vitest';
import { BRANCH, id, idsOf, issue, issues, time } from '../../support/records.js';
import { PROGRAM, solo, syncAll, team } from '../../support/sandbox.js';
import { serveOverHttp } from '../../support/serve.js';

function clash(fields = [{ title: 'A' }, { title: 'B' }]) {
  const world = team();
  world.a.edit(1, fields[0]);
  world.b.edit(1, fields[1]);
  world.a.sync();
  return world;
}

test('a replay keeps each commit with its author, date and message, on a linear history', () => {
  const { sandbox, a, b } = team();
  for (let round = 0; round < 5; round++) {
    a.sl(`issue update ${id(1)} --add-label a${round}`);
    b.interfered(`issue update ${id(1)} --add-label b${round} --actor actor${round}`, {
      FIXED_TIME: String(1e12 + round * 1000),
    });
  }
  a.sync();
  const ours = () => b.git(['log', '-5', '--format=%an %at %s', BRANCH]);
  const before = ours();
  expect(b.json('sync status')).toMatchObject({
    local_ahead: 5,
    remote_ahead: 5,
    diverged: true,
    significant: true,
    rewritten: false,
  });
  expect(b.sync()).toMatchObject({
    pushed: true,
    pulled: true,
    merged: true,
    significant: true,
    combined: [{ id: id(1) }],
  });
  expect([ours(), sandbox.remote.git(`rev-list --merges ${BRANCH}`)]).toEqual([before, '']);
  expect(before).toMatch(/^actor4 1000000004 \[skip ci\] Update .*\n/);
  expect(b.json(`issue show ${id(1)} --as-of HEAD~3`).labels).toHaveLength(7);
});

test('a write on a slow clock still moves updated_at forward, and one that changes nothing makes no commit', () => {
  const place = solo();
  place.interfered(`issue update ${id(1)} -p 0`, { FIXED_TIME: '1000' });
  place.sl(`issue update ${id(1)} -p 0`);
  expect([place.record(1).updated_at, place.commits()]).toEqual(['2026-02-01T00:00:00.001001000Z', 2]);
});

test('sync tells a person what came in, went out and was merged', () => {
  const { a, b } = clash();
  a.append(issue(4));
  a.sync();
  expect(b.sl('sync').stdout).toMatch(
    /Came in \(1\)\n.*\+ SL-000004 {2}Task 4\n +tester: added\nMerged.*\n.*SL-000001 {2}B\n[^]*title: kept "B" over "A"[^]*Synced with origin/,
  );
});

test('--dry-run reports the merge and changes nothing; --no-push publishes nothing', () => {
  const { sandbox, b } = clash();
  const state = () => [b.git(`rev-parse ${BRANCH}`), b.read(), sandbox.tip()];
  const before = state();
  expect(b.sync('--dry-run')).toMatchObject({
    pushed: false,
    outgoing: [{ id: id(1) }],
    conflicts: [{ field: 'title' }],
  });
  expect(state()).toEqual(before);
  expect(b.sl(['sync', '--no-push', '-m', 'My words']).stdout).not.toMatch(/synced/i);
  expect([sandbox.tip(), b.git(`log -1 --format=%s ${BRANCH}`)]).toEqual([before[2], '[skip ci] My words']);
  expect(b.sl('sync --no-push').stdout).toContain('Run `sl sync` to publish.');
  expect(b.sl('sync', { env: { SL_NO_PUSH: 'true' } }).stdout).toContain('not pushed. The setting no-push is on.');
});

test('a value that lost can be brought back from any clone, with what moves along with it', () => {
  const { a, b } = clash([
    { status: 'closed', closed_at: '2026-03-01T00:00:00Z', close_reason: 'done' },
    { status: 'in_progress' },
  ] as never);
  syncAll(b, a);
  a.sl(`conflicts resolve ${a.json('conflicts list')[0].id} --theirs`);
  syncAll(a, b);
  expect([b.record(1), b.json('conflicts list'), b.json('conflicts list --all').length]).toMatchObject([
    { status: 'closed', close_reason: 'done' },
    [],
    1,
  ]);
});

test('resolving a text changes only the lines that clashed', () => {
  const { a, b } = team(2, [issue(1, { notes: 'one\ntwo\nthree' })]);
  a.edit(1, { notes: 'a\ntwo\nthree' });
  b.edit(1, { notes: 'b\ntwo\nTHREE' });
  syncAll(a, b);
  b.sl(`issue update ${id(1)} --append-notes later`);
  b.sl('conflicts resolve --all --theirs');
  expect(b.record(1).notes).toBe('a\ntwo\nTHREE\nlater');
});

test('manual pushes nothing until each conflict is decided, and a given value is validated', () => {
  const { sandbox, b } = clash([
    { title: 'A', priority: 0 },
    { title: 'B', priority: 1 },
  ] as never);
  const tip = sandbox.tip();
  const [title, priority] = b.error('sync --strategy manual', 3).conflicts;
  expect(b.error(`conflicts resolve ${priority.id} --value 9`).message).toContain('0 to 5');
  b.sl(`conflicts resolve ${priority.id} --value 4`);
  expect([b.error('sync', 3).conflicts, sandbox.tip()]).toMatchObject([[{ id: title.id, kept: null }], tip]);
  b.sync('--strategy theirs');
  expect(sandbox.published()[0]).toMatchObject({ title: 'A', priority: 4 });
});

test('a deletion that lost to an edit can be carried out after all', () => {
  const { a, b } = team();
  a.sl(`issue delete ${id(1)}`);
  b.edit(1, { priority: 0 });
  syncAll(a, b, a);
  a.sl('conflicts resolve --all --theirs');
  syncAll(a, b);
  expect(idsOf(b.records())).toEqual([id(2), id(3)]);
});

test('many linked records come back whole: against an edit, by a revert, and by a restore', () => {
  const chain = issues(20).map((record, index) => ({
    ...record,
    ...(index > 0 && { blocked_by: [id(index)] }),
    ...(index < 19 && { blocks: [id(index + 2)] }),
  }));
  const linksOf = (records) => Object.fromEntries(records.map((one) => [one.id, [one.blocked_by, one.blocks]]));
  const { a, b } = team(2, chain);
  const doomed = idsOf(chain).filter((_, index) => index % 2 === 0);
  a.sl(['issue', 'delete', ...doomed]);
  b.sl(['issue', 'close', ...doomed]);
  syncAll(a, b);
  expect(linksOf(b.records())).toEqual(linksOf(chain));
  b.sl('conflicts resolve --all --theirs');
  expect(b.records().map((one) => [one.blocked_by, one.blocks])).toEqual(doomed.map(() => [undefined, undefined]));
  b.sl(['restore', ...doomed]);
  expect(linksOf(b.records())).toEqual(linksOf(chain));
  b.sl(['issue', 'delete', ...doomed]);
  b.sl('revert HEAD');
  expect(linksOf(b.records())).toEqual(linksOf(chain));
});

test('a remote that stalls times out, and one that drops its reply counts as synced', async () => {
  const { sandbox, a } = team(1);
  a.git(`remote set-url origin ${(await serveOverHttp(sandbox)).replace('//', '//tester:sesame@')}`);
  a.edit(1, { priority: 0 });
  sandbox.home.write('mode', 'stall');
  expect(a.error('sync', 5, { env: { SL_SYNC_TIMEOUT: '1s' } })).toMatchObject({
    code: 'REMOTE_UNREACHABLE',
    message: expect.stringContaining('within 1 s'),
  });
  sandbox.home.write('mode', 'drop-reply');
  expect(a.sync()).toMatchObject({ state: 'synced', pushed: true });
  sandbox.home.write('mode', 'drop-reply');
  expect(a.json(`issue claim ${id(2)}`).assignee).toBe('tester');
  expect([sandbox.home.has('mode'), a.commits()]).toEqual([false, 3]);
});

test('the watcher publishes, pulls, outlasts an offline spell and ends on a signal', async () => {
  const { sandbox, a, b } = team();
  const watcher = a.start('sync --watch --interval 1');
  let output = '';
  watcher.all.on('data', (chunk) => (output += chunk));
  const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 100 });
  a.edit(1, { priority: 0 });
  await until(() => sandbox.published()[0].priority === 0);
  a.git('remote set-url origin nowhere');
  await until(() => output.includes("can't be reached"));
  b.edit(2, { priority: 0 });
  b.sync();
  a.git(['remote', 'set-url', 'origin', sandbox.remote.dir]);
  await until(() => a.record(2).priority === 0);
  watcher.kill('SIGTERM');
  expect((await watcher).exitCode).toBe(0);
});

test('an interval without the watcher gets a warning, and one sync', () => {
  const { sandbox, a } = team(1);
  a.edit(1, { priority: 0 });
  expect(a.sl('sync --interval 1').stderr).toContain('--interval is ignored, so this syncs once. Add --watch.');
  expect(sandbox.published()[0].priority).toBe(0);
});

test('the watcher never gets past a safety stop', async () => {
  const { sandbox, a } = team(1, issues(10));
  a.sl('sync --watch --allow-mass-delete', { exit: 2 });
  a.save(issues(1));
  expect([(await a.start('sync --watch')).exitCode, sandbox.published().length]).toEqual([4, 10]);
});

test('the news of a sync that stops is wrapped on a terminal', () => {
  const { a, b } = team();
  a.edit(1, { priority: 0, title: 'A title of some length', notes: 'Notes that make the line too long' });
  a.sync();
  b.edit(1, { priority: 1 });
  const { stdout } = b.onTerminal('sync --strategy manual', '', { NO_COLOR: '1', COLUMNS: '60' });
  const news = stdout.slice(stdout.indexOf('Merged from both sides'), stdout.indexOf('error:')).split(/\r?\n/);
  expect(news.join('')).toContain('priority 2 → 0');
  expect(news.filter((line) => line.length > 60)).toEqual([]);
});

test('progress shows on a terminal when a sync takes a while, and not in a pipe', () => {
  const { sandbox, a } = team(1);
  sandbox.remote.script('hooks/pre-receive', 'sleep 1');
  a.edit(1, { priority: 0 });
  expect(a.onTerminal('sync').stdout).toContain('Pushing to origin…');
  a.edit(1, { priority: 1 });
  expect(a.sl('sync').stderr).toBe('');
});

test.each(['edits', 'reuses'])('an edit and a new issue under its id both stay, when who %s syncs first', (first) => {
  const { a, b } = team();
  a.sl(`issue delete ${id(1)}`);
  a.append(issue(1, { title: 'Successor', created_at: time(5) }));
  b.sl(`issue update ${id(1)} -p 0`);
  syncAll(...(first === 'edits' ? [b, a, b] : [a, b, a]));
  const priorities = Object.fromEntries(a.records().map(({ title, priority }) => [title, priority]));
  expect(priorities).toEqual({ 'Task 1': 0, 'Task 2': 2, 'Task 3': 2, Successor: 2 });
  expect(b.records()).toEqual(a.records());
  expect(a.json('conflicts list')).toMatchObject([{ kind: 'delete-edit' }]);
});

test('a fetch URL that lags behind the push URL is no rewrite', () => {
  const { sandbox, a } = team(1);
  sandbox.home.git('clone -q --bare remote.git mirror.git');
  a.git('remote set-url origin ../mirror.git');
  a.git('remote set-url --push origin ../remote.git');
  a.edit(1, { priority: 0 });
  a.sync();
  expect(a.json('sync status')).toMatchObject({ rewritten: false, remote_sha: sandbox.tip() });
  expect(a.sync()).toMatchObject({ state: 'synced', rewritten: false });
});

test('the status goes by what was last fetched when the remote is down', () => {
  const { sandbox, a } = team(1);
  a.git('remote set-url origin ../gone.git');
  expect(a.json('sync status')).toMatchObject({ reachable: false, remote_sha: sandbox.tip() });
});

test.runIf(process.platform === 'linux')('a sync stops waiting for another that makes no progress', () => {
  const { a } = team(1);
  const held = ['.git/specledger/sync-lock', process.execPath, PROGRAM, 'sync', '--json'];
  const { stdout } = a.run('flock', held, { exit: 'any', env: { SL_SYNC_TIMEOUT: '1s' } });
  expect(JSON.parse(stdout).error.code).toBe('LOCKED');
});

test('code that the remote has under the name of the sync branch is not merged', () => {
  const { sandbox, a } = team(1);
  const env = { SL_SYNC_BRANCH: 'other' };
  a.sl('issue create Local --spec 001-demo', { env });
  sandbox.remote.git('branch other main');
  expect(a.error('sync', 1, { env }).code).toBe('NOT_A_LEDGER');
  expect(sandbox.remote.git('rev-parse other')).toBe(a.git('rev-parse main'));
});

test("when a data branch has given an id to another issue, main's keeps it", () => {
  const { a } = team(1);
  a.sl('branch create plan --switch');
  a.append(issue(7, { title: 'Planned', created_at: time(5) }));
  a.sl('branch switch main');
  a.append(issue(7));
  a.sl('branch merge plan');
  expect([a.record(7).title, a.records().at(-1)]).toMatchObject(['Task 7', { title: 'Planned', renamed_from: id(7) }]);
});

test("the first push of a data branch fetches main's history once", () => {
  const { sandbox, a } = team(1);
  a.sl('branch create plan --switch');
  const trace = sandbox.home.path('trace');
  expect(a.sync('', { env: { GIT_TRACE: trace } }).pushed).toBe(true);
  expect(sandbox.home.read('trace').match(new RegExp(`built-in: git fetch .*heads/${BRANCH}:`, 'g'))).toHaveLength(1);
});
