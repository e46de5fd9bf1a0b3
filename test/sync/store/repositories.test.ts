import { chmodSync, cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { openIn } from '../../support/library.js';
import { BRANCH, FILE, fixture, id, issue, issues, toJsonl } from '../../support/records.js';
import { PROGRAM, Sandbox, solo, syncAll, team, upkeepOf } from '../../support/sandbox.js';

const WORKTREE = '.git/specledger/worktree';

test('a fresh clone lists its issues offline, without init, from any folder', () => {
  const { sandbox } = team(1);
  const fresh = sandbox.clone('fresh');
  fresh.git('remote set-url origin nowhere');
  fresh.write('deep/er/file', '');
  expect(fresh.at('deep/er').json('issue list')).toEqual(issues(3));
});

test('SHA-256 repositories sync', () => {
  const sandbox = new Sandbox().host({}, '--object-format=sha256');
  const [a, b] = [sandbox.clone('a'), sandbox.clone('b')];
  a.save(issues(1));
  b.save(issues(1, 2));
  syncAll(a, b, a);
  expect([a.records(), a.at(WORKTREE).git('status --porcelain'), a.json('log').length]).toEqual([issues(2), '', 2]);
});

test('the hidden worktree is a clean, detached checkout, and tampering with it changes nothing', () => {
  const { a } = team(1);
  a.git('sparse-checkout set code');
  a.write(`${WORKTREE}/${FILE}`, toJsonl([issue(9)]));
  expect(a.json('issue list')).toEqual(issues(3));
  a.sync();
  expect([a.at(WORKTREE).git('status --porcelain --branch'), a.at(WORKTREE).records()]).toEqual([
    '## HEAD (no branch)',
    issues(3),
  ]);
});

test('a copy of the repository never touches the original', () => {
  const { sandbox, a } = team(1);
  cpSync(a.dir, sandbox.home.path('copy'), { recursive: true });
  const state = () => [a.git(`rev-parse ${BRANCH}`), a.git('worktree list'), a.read(`${WORKTREE}/${FILE}`)];
  const before = state();
  sandbox.home.at('copy').sl(`issue update ${id(1)} -p 0`);
  expect([state(), sandbox.home.at('copy').record(1).priority]).toEqual([before, 0]);
});

test('a deleted branch comes back with its unpublished commits, and packed refs are read', () => {
  const { a } = team(1);
  a.sl(`issue update ${id(1)} -p 0`);
  a.git(`branch -D ${BRANCH}`);
  a.remove('specledger');
  expect(a.json(`issue show ${id(1)}`).priority).toBe(0);
  a.git('gc -q --prune=now');
  expect(a.sync().pushed).toBe(true);
});

test('a checkout of the sync branch stays clean, whoever moves the branch', () => {
  const { sandbox, a, b } = team();
  a.git(`worktree add -q ../data ${BRANCH}`);
  const data = sandbox.home.at('data');
  b.sl(`issue delete ${id(3)}`);
  b.sync();
  data.edit(1, { priority: 0 });
  data.sync();
  expect(data.git('status --porcelain')).toBe('');
  a.sl('issue create New --spec 002-b');
  expect([data.git('status --porcelain'), data.records()]).toMatchObject(['', [{ priority: 0 }, {}]]);
});

test("the user's line-end conversion and filters never touch the ledger", () => {
  const sandbox = new Sandbox().host({ [FILE]: fixture('issues.jsonl') });
  const clone = sandbox.clone('crlf', '-c core.autocrlf=true');
  clone.write('.git/info/attributes', '* filter=shout\n');
  clone.git(['config', 'filter.shout.clean', 'tr a-z A-Z']);
  expect(clone.read()).toContain('\r\n');
  clone.sync();
  expect(`${sandbox.remote.git(`show ${BRANCH}:${FILE}`)}\n`).toBe(fixture('issues.jsonl'));
  expect(clone.read()).toContain('\r\n');
});

test('a fetch URL that lags behind the push URL raises no alarm', () => {
  const { sandbox, a, b } = team();
  sandbox.clone('mirror.git', '--bare');
  a.git('remote set-url origin ../mirror.git');
  a.git(['remote', 'set-url', '--push', 'origin', sandbox.remote.dir]);
  b.edit(3, { priority: 0 });
  b.sync();
  for (const number of [1, 2]) {
    a.edit(number, { priority: 0 });
    a.sync();
  }
  expect(sandbox.published().map(({ priority }) => priority)).toEqual([0, 0, 0]);
});

test("variables that locate another repository are ignored, as in a hook's environment", () => {
  const { sandbox, a } = team(1);
  const other = sandbox.repository();
  a.edit(1, { priority: 0 });
  a.sync('', { env: { GIT_DIR: other.path('.git'), GIT_INDEX_FILE: other.path('index'), GIT_WORK_TREE: other.dir } });
  expect([sandbox.published()[0].priority, other.git('for-each-ref'), other.has('index')]).toEqual([0, '', false]);
});

test('with a read-only .git, a write goes to the export and is taken in later', () => {
  const { sandbox, a } = team(1);
  // Permissions don't bind root, so there the program runs as nobody, from a copy that nobody may read.
  const isRoot = process.getuid() === 0;
  cpSync(dirname(PROGRAM), sandbox.home.path('program'), { recursive: true });
  cpSync(process.execPath, sandbox.home.path('program/node'));
  sandbox.home.git('config --global safe.directory *');
  chmodSync(sandbox.root, 0o755);
  a.run('chmod', '-R a+rwX .');
  a.run('chmod', '-R a-w .git');
  const sl = (line, exit = 0) =>
    a.run(sandbox.home.path('program/node'), [sandbox.home.path('program/sl.cjs'), ...line.split(' ')], {
      exit,
      ...(isRoot && { uid: 65_534 }),
    });
  try {
    expect(sl(`issue update ${id(1)} -p 0`).stderr).toContain('read-only');
    sl(`issue delete ${id(2)}`);
    expect(JSON.parse(sl('issue list --json').stdout)).toMatchObject([{ priority: 0 }, { id: id(3) }]);
    sl(`issue delete ${id(1)} ${id(3)}`, 5);
    for (const command of ['sync', 'undo']) expect(sl(command, 5).stderr).toContain('read-only');
  } finally {
    a.run('chmod', '-R u+w .git');
  }
  a.sync();
  expect(sandbox.published()).toMatchObject([{ priority: 0 }, { id: id(3) }]);
});

test('no repository, no git, no commits and no identity each give a plain answer', () => {
  const place = solo();
  const { home } = place.sandbox;
  expect(home.sl('sync', { exit: 1 }).stderr).toMatch(/^error: .* not inside a git repository\.\nhint: .*\n$/);
  mkdirSync(home.path('bin'));
  symlinkSync(process.execPath, join(home.path('bin'), 'node'));
  expect(place.error('sync', 1, { env: { PATH: home.path('bin') } }).code).toBe('GIT_MISSING');
  home.remove('.gitconfig');
  place.sync('', { env: { USER: 'login' } });
  expect(place.git(`log --format=%an ${BRANCH}`)).toBe('login');
});

test("the user's git settings for display, encoding and filters change nothing", () => {
  const { sandbox, a, b } = team();
  sandbox.home.write('attributes', '*.jsonl diff=broken filter=broken text eol=crlf\n');
  const settings = [
    'color.ui always',
    'core.abbrev 5',
    `core.attributesFile ${sandbox.home.path('attributes')}`,
    'diff.broken.textconv false',
    'diff.external false',
    'filter.broken.clean false',
    'filter.broken.required true',
    'format.pretty oneline',
    'i18n.commitEncoding ISO-8859-1',
    'i18n.logOutputEncoding ISO-8859-1',
    'log.follow true',
    'push.gpgSign true',
    'transfer.fsckObjects true',
  ];
  for (const setting of settings) a.git(`config --global ${setting}`);
  a.edit(2, { priority: 0 });
  b.sl(`issue update ${id(1)} --title Größe --actor Zoë`);
  syncAll(a, b);
  expect(b.json('log -n 2')).toMatchObject([
    { author: 'Zoë', changes: [{ fields: { title: { to: 'Größe' } } }] },
    { changes: [{ id: id(2) }] },
  ]);
  expect(b.json(`blame ${id(1)}`).title.author).toBe('Zoë');
});

test('a forced fetch over unpublished commits is reported, and they can be brought back', () => {
  const { a } = team(1);
  a.sl(`issue update ${id(1)} -p 0`);
  a.git(`fetch -q origin +${BRANCH}:${BRANCH}`);
  const [, commit] = /--from (\w+)/.exec(a.sl('issue list').stderr);
  a.git('reflog expire --expire=now --all');
  a.git('gc -q --prune=now');
  a.sl(`restore ${id(1)} --from ${commit}`);
  expect(a.record(1).priority).toBe(0);
});

test('a hundred commits leave no pile of loose objects', async () => {
  const place = solo();
  const ledger = await openIn(place.sandbox, place);
  for (let count = 0; count < 100; count++) await ledger.issues.update(id(1), { notes: `note ${count}` });
  await upkeepOf(place);
  expect(Number.parseInt(place.git('count-objects'), 10)).toBeLessThan(20);
  expect(place.run('git', 'fsck --strict').text).not.toMatch(/error|missing|broken/);
});

test('a ledger of format 1 opens whole', () => {
  const place = solo([]);
  place.git('fast-import --quiet', { input: fixture('format-1.fast-import') });
  expect(place.json('issue list').map(({ title }) => title)).toEqual(['Water the seedlings twice']);
  expect([
    place.json('tag'),
    place.json('conflicts list'),
    place.json('memory show'),
    place.json('session list'),
    place.json('table list'),
  ]).toMatchObject([
    [{ name: 'sown' }],
    [{ field: 'title', theirs: 'Water the seedlings once' }],
    [{ status: 'promoted' }],
    [{ id: 'spring' }],
    [{ name: 'beds', rows: 1, sets: ['crops'] }],
  ]);
  expect(place.json('issue list --as-of sown')).toHaveLength(2);
  expect(place.error(`issue show ${id(2)}`).message).toContain('was deleted');
});
