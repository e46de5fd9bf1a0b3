import { mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BRANCH, FILE, fixture, id, idsOf, issue, issues, toJsonl } from '../../support/records.js';
import { solo, syncAll, team } from '../../support/sandbox.js';

const listed = (place) => place.json('issue list');

test('records keep their bytes from one clone to another, and the checkouts stay clean', () => {
  const { a, b } = team(2, []);
  a.write(FILE, fixture('issues.jsonl'));
  syncAll(a, b);
  expect([b.read(), a.git('status --porcelain'), b.git('status --porcelain')]).toEqual([
    fixture('issues.jsonl'),
    '',
    '',
  ]);
  b.sl('issue update a10004 -p 0');
  expect(b.read()).toContain('"shelf":12345678901234567891');
  expect(b.read().split('\n').slice(0, 3)).toEqual(a.read().split('\n').slice(0, 3));
});

test('a read starts no git process when nothing changed', () => {
  const { a } = team(1);
  a.script('fake/git', 'echo called >> "$HOME/calls"; exit 1');
  for (const command of ['issue list', `issue show ${id(1)}`, 'issue ready', 'conflicts list', 'memory context'])
    a.sl(command, { env: { PATH: a.path('fake') } });
  expect(a.sandbox.home.has('calls')).toBe(false);
});

test('a missing or empty export is written again, and a file made anew deletes nothing', () => {
  const place = solo();
  listed(place);
  for (const spoil of [() => place.git('clean -qxdf'), () => place.write(FILE, '\n')]) {
    spoil();
    expect([listed(place), place.records()]).toEqual([issues(3), issues(3)]);
  }
  place.remove('specledger');
  place.save([issue(4)]);
  expect(listed(place)).toEqual(issues(4));
});

test('a file that is saved as UTF-16 with CRLF is no edit, and is not rewritten', () => {
  const place = solo();
  listed(place);
  const bytes = Buffer.from(`\uFEFF${place.read().replaceAll('\n', '\r\n')}`, 'utf16le');
  place.write(FILE, bytes);
  place.sync();
  expect([place.commits(), readFileSync(place.path(FILE))]).toEqual([1, bytes]);
});

test('an edit merges with what the ledger gained in another worktree', () => {
  const { sandbox, a } = team(1);
  a.git('worktree add -q ../linked');
  sandbox.home.at('linked').sl(`issue update ${id(1)} --assignee linked`);
  a.edit(1, { priority: 0 });
  expect(listed(a)[0]).toMatchObject({ assignee: 'linked', priority: 0 });
});

test('moving a line to another spec is no deletion', () => {
  const { a } = team(1, issues(8));
  a.save(issues(1));
  a.save(issues(7, 2), 'specledger/002-b/issues.jsonl');
  expect(a.sync().outgoing.map(({ change }) => change)).toEqual(Array(7).fill('modified'));
});

test("the Go program's rewrite drops no field and is no edit; null removes one", () => {
  const place = solo([issue(1, { title: 'a < b', related: [id(2)], shelf: 1 }), issue(2)]);
  listed(place);
  place.write(FILE, toJsonl([issue(1, { title: 'a < b' }), issue(2)]).replace('<', '\\u003c'));
  expect([listed(place)[0].shelf, place.commits()]).toEqual([1, 1]);
  place.edit(1, { shelf: null });
  expect(listed(place)[0]).toMatchObject({ shelf: null, related: [id(2)] });
});

test('a renamed folder moves nothing, and the warning names the command that does', () => {
  const { a } = team(1);
  a.run('mv', 'specledger/001-demo specledger/002-renamed');
  expect(a.sl('sync').stderr).toMatch(/002-renamed\/issues.jsonl holds SL-000001 and 2 more.*--spec NAME/);
  expect(a.records()).toEqual(issues(3));
});

test('a line that the Go program cannot read gets a warning', () => {
  expect(solo().sl(`issue update ${id(2)} --notes -`, { input: 'x'.repeat(70_000) }).stderr).toMatch(
    /issues\.jsonl:2: .*64 KiB/,
  );
});

test('a bad line holds up its own file alone, and its edits arrive once it is mended', () => {
  const { sandbox, a } = team(1);
  a.edit(1, { priority: 0 });
  const good = a.read();
  a.write(FILE, `${good}{oops\n`);
  expect(a.sl('issue create Other --spec 002-b').stderr).toContain(`${FILE}:4`);
  a.sl(`issue update ${id(2)} -p 1`);
  expect(a.error('sync')).toMatchObject({ code: 'BAD_LINE', report: { pushed: true } });
  expect([a.read(), sandbox.published('specledger/002-b/issues.jsonl').length]).toEqual([`${good}{oops\n`, 1]);
  a.write(FILE, good);
  expect(listed(a).map(({ priority }) => priority)).toEqual([0, 1, 2, 2]);
});

test('artifact_path names the folder, and must stay inside the repository', () => {
  const place = solo([]);
  place.write('specledger/specledger.yaml', 'artifact_path: "docs/specs"\n');
  place.sl('issue create One --spec 001-demo');
  expect(place.git(`ls-tree -r --name-only ${BRANCH}`)).toContain('docs/specs/001-demo/issues.jsonl');
  place.write('specledger/specledger.yaml', 'artifact_path: ../outside/\n');
  expect(place.error('issue list').code).toBe('INVALID_SETTING');
});

test('a linked folder that leads out of the checkout is not written through', () => {
  const { sandbox } = team(1);
  const clone = sandbox.clone('linked');
  for (const folder of [sandbox.home.path('outside'), clone.path('specledger')]) mkdirSync(folder);
  symlinkSync(sandbox.home.path('outside'), clone.path('specledger/001-demo'));
  expect(clone.sl('issue list').stderr).toContain('leads out');
  expect(readdirSync(sandbox.home.path('outside'))).toEqual([]);
});

test('a linked spec folder is the same export, and its edits count once', () => {
  const place = solo();
  listed(place);
  symlinkSync('001-demo', place.path('specledger/000-current'));
  place.type(1, { title: 'Typed' });
  place.sl(`issue close ${id(2)}`);
  expect(place.git(`ls-tree -r --name-only ${BRANCH}`)).not.toContain('current');
  expect(place.records('specledger/000-current/issues.jsonl')).toMatchObject([
    { title: 'Typed' },
    { status: 'closed' },
    {},
  ]);
});

test("the exports follow a changed artifact_path, with a pending edit, and the ledger's paths stay", () => {
  const { sandbox, a } = team(1);
  const moved = 'specs/001-demo/issues.jsonl';
  a.type(1, { title: 'Pending' });
  a.write('specledger/specledger.yaml', 'artifact_path: specs/\n');
  a.sync();
  expect([a.has(FILE), a.records(moved)[0].title, sandbox.published()[0].title]).toEqual([false, 'Pending', 'Pending']);
  a.remove('specledger');
  a.save(a.records(moved).slice(1), moved);
  renameSync(a.path('specs'), a.path('specledger'));
  expect(idsOf(listed(a))).toEqual([id(2), id(3)]);
});

test("a sync takes in the clone's other worktrees, and writes nothing there", () => {
  const { sandbox, a } = team(1);
  a.git('worktree add -q ../agent');
  const agent = sandbox.home.at('agent');
  listed(agent);
  agent.type(1, { title: 'From the agent' });
  const typed = agent.read();
  a.sl(`issue close ${id(2)}`);
  a.sync();
  expect([sandbox.published()[0].title, agent.read()]).toEqual(['From the agent', typed]);
});

test('what was written on another sync branch stays there, hand edits included', () => {
  const { sandbox, a } = team(1);
  const env = { SL_SYNC_BRANCH: 'plan' };
  a.sl('issue create Secret --spec 001-demo', { env });
  a.type(1, { title: 'Planned' });
  a.sync();
  expect([sandbox.published(), a.records()]).toEqual([issues(3), issues(3)]);
  expect(a.json('issue list', { env })).toMatchObject([{ title: 'Planned' }, {}, {}, { title: 'Secret' }]);
});

test('an export that cannot be written is a warning, since the change is committed', () => {
  const place = solo();
  listed(place);
  mkdirSync(place.path(`${FILE}.sl-tmp`));
  expect(place.sl(`issue close ${id(1)}`).stderr).toMatch(/warning: .*The ledger has/);
  place.remove(`${FILE}.sl-tmp`);
  expect([listed(place)[0].status, place.record(1).status]).toEqual(['closed', 'closed']);
});

test('an answer that is empty or old for want of a sync says so', () => {
  const { sandbox, a, b } = team(2);
  expect(sandbox.clone('narrow', '--depth 1').sl('issue list').stderr).toContain('sl sync');
  a.sl(`issue close ${id(1)}`);
  a.sync();
  expect(b.sl('issue list').stderr).toBe('');
  b.git('fetch -q');
  expect(b.sl('issue list').stderr).toContain('sl sync');
});

test('an export that is a link is neither taken in nor written through', () => {
  const place = solo();
  listed(place);
  place.save([issue(9)], 'other.jsonl');
  place.remove(FILE);
  symlinkSync('../../other.jsonl', place.path(FILE));
  expect(place.error('sync')).toMatchObject({ code: 'FILE_ERROR', message: expect.stringContaining('regular file') });
  expect([listed(place), place.records('other.jsonl')]).toEqual([issues(3), [issue(9)]]);
});

test('an export behind a linked folder is hidden from git by its real path', () => {
  const place = solo([]);
  for (const folder of ['specledger', 'real']) mkdirSync(place.path(folder));
  symlinkSync('../real', place.path('specledger/001-demo'));
  place.sl('issue create One --spec 001-demo');
  expect([place.records('real/issues.jsonl').length, place.git('status --porcelain -- real')]).toEqual([1, '']);
});

test("another worktree whose settings can't be read gets a warning, and the sync goes on", () => {
  const { sandbox, a } = team(1);
  a.git('worktree add -q ../agent');
  const agent = sandbox.home.at('agent');
  listed(agent);
  agent.write('specledger/specledger.yaml', 'artifact_path: ../outside/\n');
  expect(a.sl('sync').stderr).toContain(`The exports in ${agent.dir} were not taken in`);
});

test('when the ledger is lost, the export is all taken in again', () => {
  const place = solo();
  place.sl(`update ${id(1)} -p 0`);
  place.git(`update-ref -d refs/heads/${BRANCH}`);
  for (const folder of ['specledger/worktree', 'specledger/worktree.json', 'worktrees']) place.remove(`.git/${folder}`);
  expect([listed(place).map(({ priority }) => priority), place.commits()]).toEqual([[0, 2, 2], 1]);
});

test('on a disk whose times are whole seconds, an export that was just saved is compared by its bytes', () => {
  const place = solo();
  const second = Math.ceil(Date.now() / 1000) + 1;
  for (const priority of [0, 1]) {
    place.type(1, { priority });
    utimesSync(place.path(FILE), second, second);
    expect([listed(place)[0].priority, listed(place)[0].priority]).toEqual([priority, priority]);
  }
  expect(place.commits()).toBe(2);
});
