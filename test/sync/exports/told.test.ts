// What a person hears when a line may have been misread, and that they hear nothing otherwise.
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BRANCH, FILE, id, issue, issues, toJsonl } from '../../support/records.js';
import { solo, syncAll, team } from '../../support/sandbox.js';

const tracked = () => {
  const people = team(2, [], { [FILE]: toJsonl(issues(3)) });
  people.sandbox.remote.remove('hooks/update');
  return people;
};

test('one notice names what was set aside, and its command takes that value; the file is backed up once', () => {
  const { a } = team(1);
  const buffer = a.read();
  a.sl(`update ${id(1)} -p 0`);
  a.sl(`update ${id(2)} --title Renamed`);
  a.write(FILE, buffer);
  const { stderr } = a.sl('list');
  expect(stderr.match(/old copy/g)).toHaveLength(1);
  expect(stderr).toContain(`${id(1)} priority stays 0, not 2\n  ${id(2)} title stays "Renamed", not "Task 2"`);
  a.write(FILE, buffer);
  a.sl('list');
  expect(readdirSync(a.path('.git/specledger/backups'))).toHaveLength(1);
  a.sl(/`sl (.*)` takes/.exec(stderr)[1]);
  expect(a.record(1).priority).toBe(2);
});

test('a notice shows the labels that differ, and its command changes only those', () => {
  const { a } = team(1, [issue(1, { labels: ['a-label-that-is-long', 'old'] })]);
  const buffer = a.read();
  a.sl(`update ${id(1)} --remove-label old --add-label new`);
  a.write(FILE, buffer);
  const { stderr } = a.sl('list');
  expect(stderr).toContain('labels stays […,"new"], not […,"old"]');
  a.sl(/`sl ([^`]*)`\stakes/.exec(stderr)[1]);
  expect(a.record(1).labels).toEqual(['a-label-that-is-long', 'old']);
});

test("a plain pull of sl's own exports says nothing, before or after the sync that brings them", () => {
  const { a, b } = tracked();
  for (const [priority, isSyncedFirst] of [
    [0, false],
    [3, true],
  ]) {
    a.sl(`update ${id(1)} -p ${priority}`);
    a.git('commit -qam export');
    a.git('push -q');
    a.sync();
    if (isSyncedFirst) b.sync('', { env: { SL_EXPORT_TRACKED: 'skip' } });
    b.git('pull -q');
    expect(b.sl('list').stderr).not.toContain('warning');
    expect([b.json(`show ${id(1)}`).priority, b.sync().conflicts]).toEqual([priority, []]);
  }
});

test("a pull of a teammate's deletion says nothing", () => {
  const { a, b } = tracked();
  a.sl(`issue delete ${id(3)}`);
  a.sync();
  a.git('commit -qam export');
  a.git('push -q');
  b.git('pull -q');
  expect(b.sl('list').stderr).not.toContain('warning');
});

test('a removal that is committed is named, though a teammate has moved the issue meanwhile', () => {
  const { a, b } = tracked();
  a.sl(`update ${id(3)} --spec 002-other`);
  a.sync();
  b.save(issues(2));
  b.git('commit -qam removed');
  b.git('fetch -q');
  expect(b.sl('list').stderr).toContain(`lacks ${id(3)}`);
});

test("the command in a notice finds a row whose id has a space, and is another table's too", () => {
  const { a } = team(1);
  const [file, rows] = ['.specledger/tables/runs.jsonl', [{ id: 'my run' }, { id: 'other' }]];
  for (const table of ['hosts', 'runs']) a.sl(`table put ${table}`, { input: toJsonl(rows) });
  a.write(file, toJsonl(rows.slice(1)));
  expect(a.sl('list').stderr).toContain("`sl restore 'runs/my run'`");
  a.sl(['restore', 'runs/my run']);
  expect(a.records(file)).toHaveLength(2);
});

test('each of many deleted records is named', () => {
  const { a } = team(1, issues(20));
  a.save(issues(12));
  expect(a.sl('list').stderr.match(/SL-\w+/g)).toEqual(expect.arrayContaining(issues(8, 13).map((lost) => lost.id)));
});

test.each([['pull -q --rebase'], ['pull -q --no-rebase --no-edit']])(
  "git %s brings a teammate's commit, which is credited to them",
  (pull) => {
    const { a, b } = tracked();
    b.type(3, { title: 'Ours' });
    b.git('commit -qam ours');
    b.sl('list');
    a.type(1, { priority: 0 });
    a.git(['commit', '-qam', 'theirs', '--author', 'teammate <teammate@example.com>']);
    a.git('push -q');
    b.git(pull);
    expect(b.json('list')).toMatchObject([{ priority: 0 }, {}, { title: 'Ours' }]);
    expect(b.json(`log ${id(1)}`)[0].author).toBe('teammate');
  },
);

test('a commit that only sorts the lines is not credited with an edit', () => {
  const { a } = tracked();
  a.type(1, { priority: 0 });
  a.git(['commit', '-qam', 'typed', '--author', 'writer <writer@example.com>']);
  a.save(a.records().toReversed());
  a.git(['commit', '-qam', 'sorted', '--author', 'sorter <sorter@example.com>']);
  expect(a.json(`log ${id(1)}`)[0].author).toBe('writer');
});

test('an amended commit is read against what came before it, so its two values are a conflict', () => {
  const { a } = tracked();
  a.edit(1, { priority: 0 });
  a.git('commit -qam typed');
  a.sl('list');
  a.edit(1, { priority: 3 });
  a.git('commit -qam typed --amend');
  expect(a.json('conflicts list')).toMatchObject([{ ours: 3, theirs: 0, kept: 'ours' }]);
});

test('a buffer from before a take-in that kept the stamp, as older programs make them, undoes nothing', () => {
  const { sandbox, a } = team(1);
  const buffer = a.records();
  sandbox.tamper((raw) => raw.type(1, { priority: 0 }));
  a.sync();
  a.save(buffer.with(0, issue(1, { title: 'Saved' })));
  expect(a.sl('list').stderr).toContain(`${id(1)} priority stays 0`);
  expect(a.record(1)).toMatchObject({ priority: 0, title: 'Saved' });
});

test('a buffer from a checkout that kept no earlier versions, as the first release left it, deletes nothing', () => {
  const { a } = team(1);
  const buffer = a.records();
  const later = a.json('create Later --spec 001-demo');
  a.run('rm', '-r .git/specledger/earlier');
  a.write('.git/specledger/exports.json', a.read('.git/specledger/exports.json').replace(/"serial":\d+,/g, ''));
  a.save(buffer.with(0, issue(1, { title: 'Saved' })));
  expect(a.sl('list').stderr).toContain(`lacks ${later.id}. The ledger keeps it`);
  expect(a.records().map(({ title }) => title)).toEqual(['Saved', 'Task 2', 'Task 3', 'Later']);
});

test('a line that a teammate took in is known here too, through the trailer of its commit', () => {
  const { a, b } = team();
  a.type(1, { priority: 0 });
  const saved = a.read();
  a.sl(`update ${id(1)} -p 2`);
  syncAll(a, b);
  expect(b.git(`log --format=%B ${BRANCH}`)).toMatch(/^Line: [\da-f]{12} file \d+ [\da-f. ]+$/m);
  b.write(FILE, saved);
  expect(b.sl('list').stderr).toContain(`${id(1)} priority stays 2, not 0`);
});

test('what goes back in the first commits that this clone reads is named', () => {
  const { a } = team(1);
  a.sl(`update ${id(1)} -p 0`);
  a.git(`add -f ${FILE}`);
  a.git('commit -qm track');
  a.sl(`update ${id(3)} -p 0`);
  a.save(issues(2));
  a.git('commit -qam back');
  expect(a.sl('list').stderr).toMatch(new RegExp(`${id(1)} priority stays 0[^]*lacks ${id(3)}. The ledger keeps it`));
  expect(a.json('list')).toHaveLength(3);
});

test('a first visit to an old branch that tracks the export says nothing', () => {
  const { a } = team(1);
  a.git('checkout -qb old');
  a.git(`add -f ${FILE}`);
  a.git('commit -qm track');
  a.git('checkout -q main');
  for (const command of [`update ${id(1)} -p 0`, 'create Later --spec 001-demo']) a.sl(command);
  a.git('checkout -q old');
  expect(a.sl('list').stderr).toBe('');
});

test('an export that is committed and reverted between two commands is named, once', () => {
  const { a } = tracked();
  const added = a.json('create Added --spec 001-demo');
  a.sl(`update ${id(1)} -p 0`);
  a.git('commit -qam export');
  a.git('revert --no-edit HEAD');
  expect(a.sl('list').stderr).toMatch(new RegExp(`${id(1)} priority stays 0, not 2[^]*lacks ${added.id}`));
  a.git('commit -q --allow-empty -m code');
  expect(a.sl('list').stderr).toBe('');
});

test('a value that one commit changes and the next types back is named, if the ledger has a third', () => {
  const { a } = tracked();
  const committed = a.read();
  a.sl(`update ${id(1)} -p 0`);
  for (const text of [committed.replace('"priority":2', '"priority":1'), committed]) {
    a.write(FILE, text);
    a.git('commit -qam edit');
  }
  expect(a.sl('list').stderr).toContain(`${id(1)} priority stays 0, not 2`);
});

test('a record that came and went between two commands is named when a reset shows it again', () => {
  const { a } = tracked();
  const committed = a.read();
  for (const text of [committed + toJsonl([issue(4)]), committed.replace('"priority":2', '"priority":1')]) {
    a.write(FILE, text);
    a.git('commit -qam edit');
  }
  expect(a.sl('list').stderr).toBe('');
  a.git('reset -q --hard HEAD~1');
  expect(a.sl('list').stderr).toContain(`has ${id(4)} from an earlier commit`);
  expect(a.sl('list').stderr).toBe('');
});

test('an export that is thrown away before a commit of the code is not named', () => {
  const { a } = tracked();
  a.sl(`update ${id(1)} -p 0`);
  a.git('checkout -q .');
  a.git('commit -q --allow-empty -m code');
  expect(a.sl('list').stderr).toBe('');
});

test('a committed line that goes back is named, though a fetched squash has it too', () => {
  const { a, sandbox } = tracked();
  a.sl(`update ${id(1)} -p 0`);
  a.git('commit -qam export');
  a.sl('list');
  sandbox.squash();
  a.git('fetch -q');
  a.git('revert --no-edit HEAD');
  expect(a.sl('list').stderr).toContain(`${id(1)} priority stays 0, not 2`);
});

test('a committed row with no stamp is taken in, though a fetched history has had the same row', () => {
  const file = '.specledger/tables/risks.jsonl';
  const sized = (size) => toJsonl([{ id: 'row', size }]);
  const { sandbox, a, b } = team(2, [], { [file]: sized(2) });
  b.sl('table put risks', { input: sized(1) });
  b.sync();
  sandbox.squash();
  a.git('fetch -q');
  a.write(file, sized(1));
  a.git('commit -qam edit');
  expect(a.json('table get risks row')).toMatchObject({ size: 1 });
});

test('a record that a teammate has renamed is not doubled when the Go program drops its former id', () => {
  const { a } = tracked();
  const renamed = { ...issue(3), id: 'SL-abcdef' };
  a.save([...issues(2), { ...renamed, renamed_from: id(3) }]);
  a.git('commit -qam export');
  a.save([...issues(2), { ...renamed, priority: 0 }]);
  expect(a.json('list').filter(({ title }) => title === 'Task 3')).toMatchObject([{ id: id(3), priority: 0 }]);
});

test('writes that are killed, one after another, are not taken for an old copy', () => {
  const place = solo();
  place.sl('list');
  const said = Array.from({ length: 14 }, (_, step) => {
    return place.interfered(`update ${id(1)} --add-label l${step}`, { KILL_AT_STEP: String(step + 1) }).stderr;
  });
  expect(said.join('') + place.sl('list').stderr).toBe('');
});

test('once an export is untracked, a write does not say that git tracks it', () => {
  const { a } = tracked();
  a.sl('init --untrack --no-hooks');
  a.git('commit -qm untrack');
  expect(a.sl(`update ${id(1)} -p 0`).stderr).not.toContain('Git tracks');
});

test.each([
  ['true', true],
  ['no', false],
])('with pull.rebase %s, whether an export is in the way of a pull of other files is %s', (rebase, isPutBack) => {
  const { a, b } = tracked();
  a.write('code.txt', 'changed');
  a.git('commit -qam code');
  a.git('push -q');
  b.git(`config pull.rebase ${rebase}`);
  b.sl(`update ${id(2)} -p 1`);
  b.git('fetch -q');
  b.sl('doctor --fix', { exit: 'any' });
  expect(b.git('status --porcelain --untracked-files=no') === '').toBe(isPutBack);
});

test.each([
  ['only sl has changed', () => {}, true],
  ['someone has typed into', (place) => place.type(3, { title: 'Typed' }), false],
])('doctor --fix and an export in the way of git pull, which %s', (_, type, isPutBack) => {
  const { a, b } = tracked();
  a.type(1, { priority: 0 });
  a.git('commit -qam theirs');
  a.git('push -q');
  type(b);
  b.sl(`update ${id(2)} -p 1`);
  b.git('pull -q', { exit: 1 });
  b.sl('doctor --fix', { exit: 'any' });
  expect(b.git('status --porcelain --untracked-files=no') === '').toBe(isPutBack);
  expect(b.json(`show ${id(2)}`).priority).toBe(1);
});
