import { expect, test } from 'vitest';
import { mergeJsonl } from '../../src/api/merge-jsonl.js';
import { merge } from '../support/merge.js';
import { id, idsOf, issue, issues, time, toJsonl } from '../support/records.js';

test('a deletion holds against an untouched record, and against a new time alone', () => {
  expect(merge(issues(2), [], [issue(1), issue(2, { updated_at: time(5) })])).toMatchObject({
    records: [],
    conflicts: [],
  });
});

test.each(['newest', 'ours', 'theirs'])('an edited record outlasts its deletion under %s', (strategy) => {
  const edited = [issue(1, { priority: 0 })];
  expect(merge(issues(1), [], edited, strategy)).toMatchObject({
    records: edited,
    conflicts: [{ kind: 'delete-edit', field: null, kept: 'theirs' }],
  });
  expect(merge(issues(1), edited, [], strategy)).toMatchObject({ records: edited, conflicts: [{ kept: 'ours' }] });
});

test('a record that outlasts its deletion gets the links to it back', () => {
  const base = [issue(1, { blocks: [id(2)] }), issue(2, { blocked_by: [id(1)], parentId: id(1) })];
  const { records } = merge(base, [issue(2)], [{ ...base[0], priority: 0 }, base[1]]);
  expect(records[1]).toMatchObject({ blocked_by: [id(1)], parentId: id(1) });
});

test('one id on two issues keeps both, and merging again renames nothing anew', () => {
  const ours = [issue(1, { title: 'Ours', created_at: time(1), blocks: [id(2)] }), issue(2, { blocked_by: [id(1)] })];
  const { records, renamed } = merge([], ours, [issue(1, { title: 'Theirs' })]);
  expect(records).toMatchObject([
    { id: id(1), title: 'Theirs' },
    { id: renamed[0].to, title: 'Ours', renamed_from: id(1) },
    { blocked_by: [renamed[0].to] },
  ]);
  expect(merge([], ours, records).records).toEqual(records);
});

test('an edit follows a record that was renamed in the meantime', () => {
  const mine = issue(1, { title: 'Mine', created_at: time(1) });
  const renamed = merge([], [mine], issues(1)).records;
  expect(merge([mine], [{ ...mine, priority: 0 }], renamed).records).toMatchObject([
    { title: 'Task 1', priority: 2 },
    { title: 'Mine', priority: 0 },
  ]);
});

const successor = issue(1, { title: 'Successor', created_at: time(3), updated_at: time(3) });

test('an edit never lands on another record that took the id', () => {
  const base = [issue(1, { blocks: [id(2)] }), issue(2, { blocked_by: [id(1)] }), issue(3, { parentId: id(1) })];
  const ours = [{ ...base[0], priority: 0 }, base[1], base[2]];
  const { records, renamed, conflicts } = merge(base, ours, [successor, issue(2), issue(3)]);
  const [{ to }] = renamed;
  expect(records).toEqual([
    successor,
    issue(2, { blocked_by: [to] }),
    issue(3, { parentId: to }),
    { ...ours[0], id: to, renamed_from: id(1) },
  ]);
  expect(conflicts).toMatchObject([{ kind: 'delete-edit', record_id: to, kept: 'ours' }]);
  expect(merge(base, ours, records).records).toEqual(records);
});

test('our record that took the id of one they edited gets a new id, with its links', () => {
  const ours = [{ ...successor, blocks: [id(2)] }, issue(2, { blocked_by: [id(1)] })];
  const edited = issue(1, { priority: 0 });
  const { records, renamed, conflicts } = merge(issues(2), ours, [edited, issue(2)]);
  const [{ to }] = renamed;
  expect(records).toEqual([edited, issue(2, { blocked_by: [to] }), { ...ours[0], id: to, renamed_from: id(1) }]);
  expect(conflicts).toMatchObject([{ kind: 'delete-edit', record_id: id(1), kept: 'theirs' }]);
  expect(merge(issues(2), ours, records).records).toEqual(records);
});

test('a record that took an id keeps it against a side that left the old one alone, or deleted it', () => {
  const kept = { records: [{ id: id(1), title: 'Successor' }], renamed: [] };
  for (const [other, conflicts] of [
    [[issue(1, { updated_at: time(5) })], []],
    [[], [{ kind: 'delete-edit' }]],
  ]) {
    expect(merge(issues(1), other, [successor])).toMatchObject({ ...kept, conflicts });
    expect(merge(issues(1), [successor], other)).toMatchObject({ ...kept, conflicts });
  }
});

test('two records that took one id both stay', () => {
  const rival = issue(1, { title: 'Rival', created_at: time(4) });
  expect(merge(issues(1), [rival], [successor])).toMatchObject({
    records: [successor, { title: 'Rival', renamed_from: id(1) }],
    conflicts: [{ kind: 'delete-edit', kept: 'theirs' }],
  });
});

test('a cycle of parents that only the merge made loses our edge, and one that a side had stays', () => {
  const ours = [issue(1, { parentId: id(2) }), issue(2), issue(3)];
  const theirs = [issue(1), issue(2, { parentId: id(3) }), issue(3, { parentId: id(1) })];
  expect(merge(issues(3), ours, theirs)).toMatchObject({
    records: theirs,
    conflicts: [{ kind: 'cycle', field: 'parentId', ours: id(2) }],
  });
  const cyclic = [issue(1, { parentId: id(2) }), issue(2, { parentId: id(1) })];
  expect(merge(issues(2), cyclic, issues(3))).toMatchObject({ records: [...cyclic, issue(3)], conflicts: [] });
});

test('a link whose two ends would merge differently stays whole', () => {
  const linked = [issue(1, { blocks: [id(2)] }), issue(2, { blocked_by: [id(1)] })];
  const base = [linked[0], issue(2)];
  expect(merge(base, linked, issues(2)).records).toEqual(linked);
  expect(merge(base, issues(2), linked).records).toEqual(linked);
});

test('a cycle through ten thousand links is found', () => {
  const chain = issues(10_000).map((record, index) => (index > 0 ? { ...record, blocked_by: [id(index)] } : record));
  expect(
    merge(issues(10_000), issues(10_000).with(0, issue(1, { blocked_by: [id(10_000)] })), chain).conflicts,
  ).toMatchObject([{ kind: 'cycle', record_id: id(1) }]);
});

test('duplicate ids from a union merge are folded, and the loser is reported', () => {
  const { records, duplicates } = merge(
    issues(1),
    [issue(1, { title: 'New', updated_at: time(2) }), issue(1, { title: 'Old' })],
    issues(2),
  );
  expect([idsOf(records), records[0].title, duplicates]).toMatchObject([[id(1), id(2)], 'New', [{ title: 'Old' }]]);
});

test('large numbers and a __proto__ key survive a rewritten line', () => {
  const side = (fields) =>
    toJsonl([issue(1, fields)]).replace('{', '{"__proto__":{"n":9007199254740993},"big":1.00000000000000000001e400,');
  const { text } = mergeJsonl({ base: side({}), ours: side({ priority: 0 }), theirs: side({ title: 'T' }) });
  expect(text).toContain('{"__proto__":{"n":9007199254740993},"big":1.00000000000000000001e400,');
});

test('a line that is equal on all sides is never parsed, and a changed one is', () => {
  const odd = '{"id":"odd", this is no JSON}\n';
  expect(mergeJsonl({ base: odd, ours: odd + toJsonl(issues(1)), theirs: odd + toJsonl(issues(1, 2)) }).text).toContain(
    odd,
  );
  expect(() => mergeJsonl({ base: '', ours: `\n${odd}`, theirs: '' })).toThrow(/ours:2: not valid JSON/);
});

test('a record that took over an id and its link keeps both halves when it is renamed', () => {
  const [blocker, blocked] = [issue(1, { blocks: [id(2)] }), issue(2, { blocked_by: [id(1)] })];
  const heir = { ...blocked, title: 'Successor', created_at: time(5) };
  const { records, renamed } = merge([blocker, blocked], [blocker, heir], [blocker, { ...blocked, priority: 0 }]);
  expect(records.map((record) => record.blocks ?? record.blocked_by)).toEqual([
    [id(2), renamed[0].to],
    [id(1)],
    [id(1)],
  ]);
});

test.each([{}, { labels: ['x'] }])(
  'an id that both sides gave to the same new record names one record, with %j',
  (edit) => {
    expect(merge(issues(1), [{ ...successor, ...edit }], [successor])).toMatchObject({
      records: [{ ...successor, ...edit }],
      renamed: [],
      conflicts: [],
    });
  },
);
