import { expect, test } from 'vitest';
import { id, issue } from '../../support/records.js';
import { Sandbox, solo, team } from '../../support/sandbox.js';

test('no flag is dropped, and an empty pipe erases nothing', () => {
  const place = solo([issue(1, { description: 'Keep me' })]);
  const update = `issue update ${id(1)}`;
  expect(place.error(`${update} --title A --title B`, 2).message).toContain('--title was given twice');
  expect(place.error(`--actor a ${update} --actor b -p 0`, 2).message).toContain('--actor was given twice');
  expect(place.error(`${update} --body -`).message).toContain('no text in standard input');
  expect(place.json(`${update} --title A --title A`)).toMatchObject({ title: 'A', description: 'Keep me' });
  expect(place.sandbox.home.json(`-C solo issue view ${id(1)}`).title).toBe('A');
  expect(place.error('-C nowhere issue list').code).toBe('NOT_FOUND');
});

test('outside a repository, a bare sl shows the help', () => {
  expect(new Sandbox().home.sl('').stdout).toContain("A day's work");
});

test('a terminal pages long output, and survives a pager that is missing or leaves early', () => {
  const { home } = new Sandbox();
  const env = { SL_PAGER: 'sed s/^/paged:/', PAGER: 'false' };
  expect(home.onTerminal('--help', '', env).stdout).toContain('paged:Usage');
  expect(home.onTerminal('--no-pager --help', '', env).stdout).toMatch(/^Usage/);
  expect(home.onTerminal('--help', '', { PAGER: 'no-such-pager' }).stdout).toContain('Usage');
  expect(home.onTerminal('--help', '', { PAGER: 'true' })).toMatchObject({ exitCode: 0, stdout: '' });
});

test('a write reminds once, log and diff read as in git, and a sync says who changed what', () => {
  const { a, b } = team();
  expect(a.sl(`issue update ${id(1)} -p 1 --actor ann`).stderr).toContain('Not published yet');
  expect(a.sl(`issue update ${id(1)} -p 0 --actor ann`).stderr).toBe('');
  a.sl(`issue close ${id(2)} --actor cy`);
  expect(a.sl('log --oneline -2').stdout).toMatch(/^\w{8} .*\(cy\)\n\w{8} .*\(ann\)\n$/);
  expect(a.json('log --author ann,cy --since 1w -n 0')).toHaveLength(3);
  expect(a.json('diff HEAD~2..HEAD~1')).toMatchObject([{ fields: { priority: { from: 1, to: 0 } } }]);
  expect(a.json(`diff ${id(2)}`)).toMatchObject([{ id: id(2) }]);
  expect(a.error('diff nothing').message).toContain('Unknown revision');
  a.sync();
  expect(a.sl(`issue update ${id(3)} -p 0`).stderr).toContain('Not published yet');

  b.sl('hooks install');
  expect(b.sl(`issue update ${id(1)} --title Ours`).stderr).toBe('');
  const news = b.sl('sync').stdout;
  expect(news).toMatch(/Task 2\n +cy: closed\n[^]*Ours\n +ann: priority 2 → 0\n/);
  expect(news.split(id(1))).toHaveLength(2);
});
