import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BRANCH, FILE, fromJsonl, id, idsOf, issue, toJsonl } from '../../support/records.js';
import { solo } from '../../support/sandbox.js';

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
