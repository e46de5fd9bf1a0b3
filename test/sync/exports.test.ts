import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BRANCH, FILE, fixture, id, idsOf, issue, issues, time, toJsonl } from '../support/records.js';
import { Sandbox, solo, syncAll, team } from '../support/sandbox.js';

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

test('an old copy is a snapshot: it is backed up, and only its news is taken in', () => {
  const place = solo();
  place.sl(`issue close ${id(1)}`);
  place.sl(`issue delete ${id(2)}`);
  const old = [...issues(2), issue(9)];
  place.save(old);
  const backup = /backup is in (\S+)\./.exec(place.sl('issue list').stderr)[1];
  expect(readFileSync(backup, 'utf8')).toBe(toJsonl(old));
  expect(place.records()).toMatchObject([{ status: 'closed' }, { id: id(3) }, { id: id(9) }]);
});

test('putting a removed line back undoes that, until it is published', () => {
  const { a } = team(1);
  for (const [takeIn, expected] of [
    ['issue list', 3],
    ['sync', 2],
  ]) {
    a.save(issues(2));
    a.sl(takeIn);
    a.save(issues(3));
    expect(listed(a)).toHaveLength(Number(expected));
  }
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

describe('an export that git tracks', () => {
  const tracked = () => team(1, [], { [FILE]: toJsonl(issues(3)) });

  test('is never written by a read', () => {
    const { a } = tracked();
    expect(a.sl(`issue close ${id(1)}`).stderr).toContain('sl init --untrack');
    a.git('checkout -q .');
    const { mtimeMs } = statSync(a.path(FILE));
    expect([listed(a)[0].status, statSync(a.path(FILE)).mtimeMs]).toEqual(['closed', mtimeMs]);
    a.sync();
    expect(a.record(1).status).toBe('closed');
  });

  test("is edited against git's version after a rewind, and against the last export otherwise", () => {
    const { a } = tracked();
    a.sl(`issue close ${id(1)}`);
    a.git('reset -q --hard');
    a.edit(1, { priority: 0 });
    expect(listed(a)[0]).toMatchObject({ status: 'closed', priority: 0 });
    a.sl(`issue close ${id(2)}`);
    a.git('status');
    a.edit(2, { status: 'open', closed_at: undefined });
    expect(listed(a)[1].status).toBe('open');
  });

  test('brings new and newer records from a merged pull request, but no deletions', () => {
    const { a } = tracked();
    a.sl(`issue delete ${id(2)}`);
    a.save([issue(1, { title: 'Newer', updated_at: time(9) }), issue(2), issue(4)]);
    a.git('commit -qam pulled');
    expect(listed(a).map(({ title }) => title)).toEqual(['Newer', 'Task 3', 'Task 4']);
    expect(a.json('conflicts list')).toEqual([]);
  });

  test('stores a value that it overrides, and one that it cannot order', () => {
    const { a } = tracked();
    a.edit(1, { priority: 0 });
    a.sync();
    a.save([issue(1, { updated_at: time(99) }), issue(2, { title: 'Same time' }), issue(3)]);
    a.git('commit -qam pulled');
    expect(a.json('conflicts list')).toMatchObject([
      { field: 'priority', theirs: 0, kept: 'ours' },
      { ours: 'Same time', kept: 'theirs' },
    ]);
  });

  test('that git stash pop brings back undoes nothing', () => {
    const { a } = tracked();
    a.sl(`issue close ${id(1)}`);
    a.git('stash -q');
    a.sl(`issue reopen ${id(1)}`, { env: { SL_EXPORT_TRACKED: 'skip' } });
    a.git('stash pop -q');
    expect(listed(a)[0].status).toBe('open');
  });

  test('that two clones took in separately undoes neither edits nor deletions', () => {
    const sandbox = new Sandbox().host({ [FILE]: toJsonl([issue(1, { labels: ['x'] }), issue(2)]) });
    const [a, b] = [sandbox.clone('a'), sandbox.clone('b')];
    a.sl(`issue update ${id(1)} --remove-label x`);
    a.sl(`issue delete ${id(2)}`);
    b.sl(`issue update ${id(1)} -p 0`);
    expect(syncAll(a, b)[1].conflicts).toEqual([]);
    expect([idsOf(b.records()), b.record(1).labels, b.record(1).priority]).toEqual([[id(1)], undefined, 0]);
  });

  test('is untracked by init --untrack, and outlives the pull of that commit', () => {
    const { a } = tracked();
    expect(a.json('init --untrack --no-hooks').untracked).toEqual([FILE]);
    expect(a.git('status --porcelain')).toBe(`A  .gitignore\nD  ${FILE}`);
    a.git('commit -qm untrack');
    a.git('checkout -q HEAD~1');
    a.git('checkout -q main');
    expect(listed(a)).toEqual(issues(3));
  });
});
