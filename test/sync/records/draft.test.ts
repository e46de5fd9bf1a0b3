import { expect, test } from 'vitest';
import { Draft } from '../../../sync/records/draft.js';
import { placed } from '../../support/lines.js';
import { FILE, id, idsOf, issue, issues, time, toJsonl } from '../../support/records.js';
import { OTHER_FILE, recordIn, recordsIn, RUNS, treeOf } from './trees.js';

const remove = (draft, number) => draft.set('issues', id(number), undefined);

test.each([
  ['small', 3],
  ['large', 400],
])('in a %s file, other lines keep their bytes and places, and new ones go last', (_, count) => {
  const odd = `{ "id" : "odd", "n": 12345678901234567890, "t": "\\u003c" }\n`;
  const draft = new Draft(treeOf(odd + toJsonl(issues(count))));
  draft.put('issues', FILE, issue(0));
  draft.put('issues', FILE, issue(1, { priority: 0 }));
  remove(draft, 2);
  const expected = odd + toJsonl([issue(1, { priority: 0 }), ...issues(count - 2, 3), issue(0)]);
  expect(draft.toTree().bytes(FILE).toString()).toBe(expected);
  expect(recordsIn(draft.base)).toHaveLength(count + 1);
});

test.each([
  ['the same line', (draft) => draft.put('issues', FILE, issue(1))],
  ['deleting what is not there', (draft) => remove(draft, 9)],
  ['adding and deleting', (draft) => [draft.put('issues', FILE, issue(9)), remove(draft, 9)]],
  ['deleting and adding again', (draft) => [remove(draft, 1), draft.put('issues', FILE, issue(1))]],
  ['a new time alone', (draft) => draft.update('issues', placed(issue(1)), issue(1, { updated_at: time(5) }))],
  ['an empty value', (draft) => draft.update('issues', placed(issue(1)), issue(1, { labels: [] }))],
])('%s is no change', (_, write) => {
  const draft = new Draft(treeOf(issues(1)));
  write(draft);
  expect([draft.isEmpty, draft.toTree() === draft.base]).toEqual([true, true]);
});

test('a draft is read with its changes', () => {
  const draft = new Draft(treeOf(issues(3)));
  remove(draft, 1);
  draft.put('issues', FILE, issue(2, { notes: 'new' }));
  expect([recordIn(draft, id(1)), idsOf(recordsIn(draft))]).toEqual([undefined, [id(3), id(2)]]);
  expect(draft.rowsMentioning('issues', 'new').map(({ row }) => row.id)).toEqual([id(2)]);
});

test('a record that moves leaves its old file', () => {
  const draft = new Draft(treeOf(issues(2)));
  draft.update('issues', draft.find('issues', id(1)), issue(1), OTHER_FILE);
  const tree = draft.toTree();
  expect([FILE, OTHER_FILE].map((path) => [...tree.file(path).rows.keys()])).toEqual([[id(2)], [id(1)]]);
});

test.each([
  // The record's time, the time that the edit brings, the clock, and the stored time to the millisecond.
  ['the clock', 10, 10, 20, 20],
  ['its own later time', 10, 15, 20, 15],
  ['the clock, over an earlier time of its own', 10, 5, 20, 20],
  ['the next millisecond, on a slow clock', 10, 10, 3, 10.001],
])('an edit gets %s', (_, previous, brought, now, stored) => {
  const draft = new Draft(treeOf([issue(1, { updated_at: time(previous) })]));
  draft.now.setTime(Date.parse(time(now)));
  const record = draft.update('issues', draft.find('issues', id(1)), issue(1, { x: 1, updated_at: time(brought) }));
  expect([Date.parse(record.updated_at), recordIn(draft, id(1))]).toEqual([Date.parse(time(stored)), record]);
});

test('in a table without times, only a row that has one gets a new one', () => {
  const rows = [{ id: 'bare' }, { id: 'timed', updated_at: time(0) }];
  const draft = new Draft(treeOf([], { [RUNS]: rows }));
  const edited = rows.map((row) => draft.update('runs', draft.find('runs', row.id), { ...row, n: 1 }));
  expect(edited.map((row) => row.updated_at)).toEqual([undefined, draft.now.toISOString()]);
});

test('drafts of one tree share a file only where their edits are the same', () => {
  const [tree, files] = [treeOf(issues(2)), new Map()];
  const entryAfter = (write) => {
    const draft = new Draft(tree);
    write(draft);
    return draft.toTree(files).entries.get(FILE);
  };
  const edit = (priority) => (draft) => draft.put('issues', FILE, issue(1, { priority }));
  const writes = [edit(0), edit(0), edit(1), (draft) => remove(draft, 1), (draft) => remove(draft, 2)];
  const entries = writes.map(entryAfter);
  expect(entries[1]).toBe(entries[0]);
  expect(new Set(entries.map(({ oid }) => oid)).size).toBe(4);
});
