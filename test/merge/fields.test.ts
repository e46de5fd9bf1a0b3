import { describe, expect, test } from 'vitest';
import { merge } from '../support/merge.js';
import { issue, time } from '../support/records.js';

/** Theirs is the later edit. */
function mergeOne(base, ours, theirs, strategy?) {
  const side = (fields, second) => [issue(1, { ...base, updated_at: time(second), ...fields })];
  const { records, conflicts } = merge(side({}, 0), side(ours, 1), side(theirs, 2), strategy);
  return { record: records[0], conflicts };
}

const done = (...items) => ({ items });
const closed = (second, reason?) => ({ status: 'closed', closed_at: time(second), close_reason: reason });
const reopened = { status: 'open', closed_at: undefined, close_reason: undefined };

describe('with no conflict', () => {
  test.each([
    ['different fields', {}, { priority: 0 }, { assignee: 'x' }, { priority: 0, assignee: 'x' }],
    ['the same change', {}, { priority: 0, title: 'T' }, { priority: 0, assignee: 'x' }, { priority: 0, title: 'T' }],
    [
      'empty values are equal',
      { assignee: '', labels: [] },
      { assignee: null, labels: undefined },
      { assignee: 'x', labels: ['a'] },
      { assignee: 'x', labels: ['a'] },
    ],
    [
      'one instant in two zones',
      { due: '2026-03-01T12:00:00Z' },
      { due: '2026-03-01T13:00:00.000+01:00', priority: 0 },
      { due: time(9) },
      { due: time(9) },
    ],
    [
      'objects, key by key',
      { meta: { a: 1, b: 1 } },
      { meta: { a: 2, b: 1 } },
      { meta: { a: 1, c: 3 } },
      { meta: { a: 2, c: 3 } },
    ],
    ['a set', { labels: ['a', 'b'] }, { labels: ['b', 'c'] }, { labels: ['a', 'b', 'd'] }, { labels: ['b', 'c', 'd'] }],
    [
      'a set that one side emptied',
      { labels: ['a'] },
      { labels: undefined },
      { labels: ['a', 'b'] },
      { labels: ['b'] },
    ],
    ['neighbouring lines', { notes: 'a\nb' }, { notes: 'A\nb' }, { notes: 'a\nB' }, { notes: 'A\nB' }],
    [
      'two additions, the older first',
      { notes: 'a' },
      { notes: 'a\nours' },
      { notes: 'a\ntheirs' },
      { notes: 'a\nours\ntheirs' },
    ],
    ['two first lines', {}, { notes: 'ours' }, { notes: 'theirs' }, { notes: 'ours\ntheirs' }],
    ['an edit and an addition after it', { notes: 'a' }, { notes: 'A' }, { notes: 'a\nb' }, { notes: 'A\nb' }],
    [
      'lines named like object members',
      { notes: 'constructor\nx\n__proto__' },
      { notes: 'c\nconstructor\nx\np' },
      { notes: 'constructor\nX\n__proto__' },
      { notes: 'c\nconstructor\nX\np' },
    ],
    [
      'a checklist, item by item',
      { definition_of_done: done({ item: 'x', checked: false }, { item: 'y', checked: false }) },
      { definition_of_done: done({ item: 'x', checked: true, verified_at: time(1) }) },
      {
        definition_of_done: done(
          { item: 'x', checked: true, verified_at: time(2) },
          { item: 'y', checked: false },
          { item: 'z', checked: false },
        ),
      },
      { definition_of_done: done({ item: 'x', checked: true, verified_at: time(1) }, { item: 'z', checked: false }) },
    ],
    [
      "Beads' comments, whose numbers collide",
      {},
      { comments: [{ id: 1, text: 'a' }] },
      { comments: [{ id: 1, text: 'b' }] },
      {
        comments: [
          { id: 1, text: 'a' },
          { id: 1, text: 'b' },
        ],
      },
    ],
    ['two closings, of which the earlier stays', {}, closed(1), closed(2, 'why'), closed(1, 'why')],
  ])('%s', (_, base, ours, theirs, expected) => {
    const { record, conflicts } = mergeOne(base, ours, theirs);
    expect(Object.fromEntries(Object.keys(expected).map((field) => [field, record[field]]))).toEqual(expected);
    expect([record.updated_at, conflicts]).toEqual([time(2), []]);
  });
});

describe('a conflict', () => {
  test.each([
    ['newest', 3, 'theirs'],
    ['ours', 0, 'ours'],
    ['theirs', 3, 'theirs'],
    ['manual', 0, null],
  ])('under %s', (strategy, priority, kept) => {
    const { record, conflicts } = mergeOne({}, { priority: 0 }, { priority: 3 }, strategy);
    expect(record.priority).toBe(priority);
    expect(conflicts).toMatchObject([{ field: 'priority', kind: 'value', base: 2, ours: 0, theirs: 3, kept }]);
  });

  test('in one line of a text lets the other lines merge', () => {
    const { record, conflicts } = mergeOne({ notes: 'a\nb\nc' }, { notes: 'A\nb\nours' }, { notes: 'a\nb\ntheirs' });
    expect(record.notes).toBe('A\nb\ntheirs');
    expect(conflicts).toMatchObject([{ kind: 'text', ours: 'A\nb\nours' }]);
  });

  test('names a nested field by its dotted path, and takes an unknown list as one value', () => {
    expect(
      mergeOne({ meta: { list: [1] } }, { meta: { list: [1, 2] } }, { meta: { list: [1, 3] } }).conflicts,
    ).toMatchObject([{ field: 'meta.list', kept: 'theirs' }]);
  });

  test('over the status carries the closing along', () => {
    const { record, conflicts } = mergeOne({}, closed(1, 'why'), { status: 'in_progress' });
    expect([record.status, record.closed_at, record.close_reason]).toEqual(['in_progress', undefined, undefined]);
    expect(conflicts).toMatchObject([{ field: 'status', companions: { ours: closed(1, 'why') } }]);
  });

  test('lets a reopen hold against a later change of the reason, which is stored', () => {
    const { record, conflicts } = mergeOne(closed(0, 'old'), reopened, { close_reason: 'new' });
    expect([record.status, record.close_reason]).toEqual(['open', undefined]);
    expect(conflicts).toMatchObject([{ field: 'close_reason', theirs: 'new', kept: 'ours' }]);
  });
});

test('ten thousand repetitive lines still merge', () => {
  const lines = Array.from({ length: 10_000 }, (_, index) => `line ${index % 3}`);
  const { record } = mergeOne(
    { notes: lines.join('\n') },
    { notes: ['top', ...lines, 'end'].join('\n') },
    { notes: lines.with(5000, 'middle').join('\n') },
  );
  expect(record.notes).toContain('middle');
});

const checklist = (...items) => ({ definition_of_done: done(...items) });
const [A, B, C] = ['A', 'B', 'C'].map((item) => ({ item }));

test.each([
  [
    'an item that is there twice',
    checklist(A, A),
    checklist(A, { ...A, checked: true }),
    checklist(A, A, B),
    checklist(A, { ...A, checked: true }, B),
  ],
  ['a new order', checklist(A, B), checklist(B, A), checklist(A, B, C), checklist(B, A, C)],
  ['plain items', checklist('A'), checklist('A', 'B'), checklist('A', 'C'), checklist('A', 'B', 'C')],
  ['an object that both sides began', {}, { meta: { x: 1 } }, { meta: { y: 2 } }, { meta: { x: 1, y: 2 } }],
  ['a closing with no time', {}, closed(1), { status: 'closed' }, closed(1)],
])('%s merges with nothing lost', (_, base, ours, theirs, expected) => {
  const { record, conflicts } = mergeOne(base, ours, theirs);
  expect([record, conflicts]).toEqual([issue(1, { ...expected, updated_at: time(2) }), []]);
});

test.each([
  ['labels', ['a', 'b'], ['a'], ['b']],
  ['notes', 'a\nb', 'a', 'b'],
])('%s go altogether when each side removes a half', (field, ...values) => {
  const { record, conflicts } = mergeOne(...values.map((value) => ({ [field]: value })));
  expect([field in record, conflicts]).toEqual([false, []]);
});
