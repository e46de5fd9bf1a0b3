import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BRANCH, FILE, fromJsonl, id, idsOf, issue, toJsonl } from '../../support/records.js';
import { solo, team } from '../../support/sandbox.js';

const EXTRACTS = '.git/specledger/extracts';
const bulky = (number, fields = {}) =>
  issue(number, { status: 'closed', description: 'words '.repeat(500), ...fields });
const hundred = (first, fields = {}) => Array.from({ length: 100 }, (_, index) => bulky(first + index, fields));

test('extracts follow each change, and damaged or missing ones change no answer', () => {
  const place = solo([bulky(1, { status: 'open' }), ...hundred(2)]);
  const others = [bulky(200, { title: 'Mend the login page' }), ...hundred(201)];
  place.write(
    'specledger/002-other/issues.jsonl',
    toJsonl(others.map((one) => ({ ...one, spec_context: '002-other' }))),
  );
  const ready = () => idsOf(place.json('ready'));
  expect(ready()).toEqual([id(1)]);
  place.sl(`issue update ${id(250)} --status open --priority 0`);
  expect(ready()).toEqual([id(250), id(1)]);
  expect(place.sl(['issue', 'create', 'mend the login pages', '--spec', '001-demo']).text).toContain(id(200));

  const expected = ready();
  const folder = join(place.dir, EXTRACTS);
  const saved = readdirSync(folder).map((name) => [join(folder, name), readFileSync(join(folder, name))] as const);
  expect(saved.length).toBeGreaterThan(2);
  for (const damage of [(bytes) => bytes.subarray(20), (bytes) => Buffer.from(bytes).fill(0, 0, 8)]) {
    for (const [path, bytes] of saved) writeFileSync(path, damage(bytes));
    expect(ready()).toEqual(expected);
  }
  rmSync(folder, { recursive: true });
  writeFileSync(folder, 'in the way');
  expect(ready()).toEqual(expected);
});

test('a large file is stored as a sound object that the group can read in a shared repository', () => {
  const place = solo(hundred(1));
  place.git('init -q --shared=0660');
  place.sl(`issue update ${id(50)} --notes changed`);
  const stored = place.git(`show ${BRANCH}:${FILE}`);
  expect(fromJsonl(stored).map((record) => record.notes)).toEqual(
    hundred(1).map((_, at) => (at === 49 ? 'changed' : undefined)),
  );
  expect(place.run('git', 'fsck --strict').text).not.toMatch(/error|missing|broken|bad/);
  const oid = place.git(`rev-parse ${BRANCH}:${FILE}`);
  expect(statSync(join(place.dir, '.git/objects', oid.slice(0, 2), oid.slice(2))).mode & 0o660).toBe(0o440);
});

test('a similar title is found anywhere in a large file, in any script', () => {
  const titles = ['Änderung der Übersicht', 'Say "hello" \\ twice', 'The very last line'];
  const place = solo(titles.flatMap((title, at) => [...hundred(at * 200 + 1), bulky(at * 200 + 150, { title })]));
  const warnings = titles.map(
    (title) => place.sl(['issue', 'create', `${title.toUpperCase()}!`, '--spec', '001-demo']).text,
  );
  expect(warnings).toEqual([150, 350, 550].map((number) => expect.stringContaining(id(number))));
});

test('a search of a large file ranks, folds and follows a write as one of a small file does', () => {
  const records = [
    bulky(201, { notes: 'a\tCAFÉ\nlogin' }),
    bulky(202, { title: 'Café login', status: 'open' }),
    bulky(203, { labels: ['cafe'], title: 'Straße', notes: 'login' }),
    bulky(204, { notes: 'only a cafe', unsearched: 'login' }),
  ];
  for (const place of [solo([...hundred(1), ...records]), solo(records)]) {
    const search = (words) => idsOf(place.json(`search ${words}`));
    expect(search('cafe LOGIN')).toEqual([202, 203, 201].map(id));
    expect(search('cafe login -s closed')).toEqual([203, 201].map(id));
    expect([search('strasse'), search('cafelogin'), search('unsearched')]).toEqual([[id(203)], [], []]);
    place.sl(`comment ${id(204)} login`);
    expect(search('cafe login')).toEqual([202, 203, 201, 204].map(id));
  }
});

test('children are found in every spec, however their parent is spelled, and not in a text that looks like one', () => {
  const place = solo([issue(500, { issue_type: 'epic' }), ...hundred(1), bulky(101, { parentId: id(500) })]);
  const others = [
    issue(102, { parentId: id(500) }),
    issue(103, { extra: { parentId: id(500) } }),
    issue(104, { parentId: id(1), notes: `"parentId":"${id(500)}"` }),
  ].map((record) => ({ ...record, spec_context: '002-other' }));
  place.write('specledger/002-other/issues.jsonl', toJsonl(others).replace('"parentId":"S', '"parentId" : "\\u0053'));
  expect(place.json(`show ${id(500)}`)).toMatchObject({
    children: [{ id: id(101) }, { id: id(102) }],
    progress: { closed: 1, total: 2 },
  });
  expect(place.sl('list -t epic').stdout).toContain('1/2');
});

test('a search with a filter weighs words, and knows people, by the issues that pass it', () => {
  const place = solo([
    issue(1, { issue_type: 'bug', title: 'login page', description: 'timeout', assignee: 'bobby' }),
    issue(2, { issue_type: 'bug', title: 'timeout seen', description: 'login' }),
    ...[3, 4, 5, 6].map((number) => issue(number, { title: 'login', assignee: 'bob' })),
  ]);
  expect(idsOf(place.json('search login timeout'))).toEqual([id(2), id(1)]);
  expect(idsOf(place.json('search login timeout -t bug'))).toEqual([id(1), id(2)]);
  expect(place.sl('search timeout -a bob').stderr).toBe('');
});

test('a commit with a broken line and a repeated one is searched and shown without them', () => {
  const child = issue(2, { parentId: id(1), title: 'login' });
  const { sandbox, a } = team(1, [issue(1), child]);
  const newer = toJsonl([{ ...child, status: 'closed', updated_at: '2030-01-01T00:00:00Z' }]);
  sandbox.tamper((raw) => raw.write(FILE, `${raw.read()}${newer}{"id":"${id(3)}","title":"login","x":tru}\n`));
  const commit = sandbox.tip();
  a.sync();
  expect(idsOf(a.json(`search login --as-of ${commit}`))).toEqual([id(2)]);
  expect(a.json(`show ${id(1)} --as-of ${commit}`).progress).toEqual({ closed: 1, total: 1 });
});
