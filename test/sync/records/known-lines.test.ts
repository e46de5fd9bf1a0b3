import { expect, test } from 'vitest';
import {
  FILE_FIELD,
  fieldsThatDiffer,
  hasValue,
  isLater,
  isSameLine,
  remember,
} from '../../../sync/records/known-lines.js';
import { at, placed } from '../../support/lines.js';
import { FILE, issue } from '../../support/records.js';
import { OTHER_FILE } from './trees.js';

const FIELDS = { labels: ['a', 'b'], notes: '' };
const LINE = at(1, FIELDS);
const bothForms = (line) => [line, remember(line, 'file')];

test.each([
  ['priority', 2, true],
  ['priority', '2', false],
  ['priority', undefined, false],
  ['labels', ['a', 'b'], true],
  ['labels', ['b', 'a'], false],
  ['notes', null, true],
  ['assignee', [], true],
  ['assignee', 'kim', false],
  ['created_at', '2026-02-01T01:00:00+01:00', true],
  [FILE_FIELD, FILE, true],
  [FILE_FIELD, OTHER_FILE, false],
])('a line and its digests agree on whether %j is %j', (field, value, has) =>
  expect(bothForms(LINE).map((line) => hasValue(line, field, value))).toEqual([has, has]),
);

test('no line has any value, not even an empty one', () => expect(hasValue(undefined, 'notes', '')).toBe(false));

test.each([
  ['its keys in another order', placed(Object.fromEntries(Object.entries(LINE.row.value).toReversed())), true, []],
  ['its stamp in another zone', at(1, { labels: ['a', 'b'], updated_at: '2026-02-01T01:00:01+01:00' }), true, []],
  ['another stamp', at(2, FIELDS), false, []],
  ['another value', at(1, { ...FIELDS, priority: 0 }), false, ['priority']],
  ['another file', { ...LINE, path: OTHER_FILE }, false, [FILE_FIELD]],
])('a line with %s compares alike, whole or remembered', (_, other, isSame, fields) => {
  const answers = bothForms(LINE).flatMap((first) => bothForms(other).map((second) => isSameLine(first, second)));
  expect([answers, fieldsThatDiffer(LINE, other)]).toEqual([Array(4).fill(isSame), fields]);
});

test.each([
  ['2026-02-01T00:00:01.000000001Z', true, false],
  ['2026-02-01T00:00:01Z', false, false],
  ['2026-02-01T00:00:00Z', false, true],
  ['yesterday', false, false],
  [undefined, false, false],
])('the stamp %s is later than the first second: %s; earlier: %s', (updated_at, ...order) => {
  const line = remember(placed(issue(1, { updated_at })), 'git');
  expect([isLater(line, LINE), isLater(LINE, line)]).toEqual(order);
});

test('the digests, which commits store, stay as they are and show no text', () => {
  expect(remember(placed({ id: 'a', title: 'Secret', updated_at: '1970-01-01T00:00:01Z' }, 'f'), 'git')).toEqual({
    route: 'git',
    stamp: 1_000_000_000n,
    digests: 'a56145.55c68a1e aaf232.0fb0ad15 c31d0a.0ae420c8',
  });
});
