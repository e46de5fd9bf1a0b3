import { describe, expect, test } from 'vitest';
import { findComment } from '../../../../src/issues/query/find-comment.js';
import { commentsOf, listComments, withText } from '../../../../src/model/comments.js';
import { merge } from '../../../support/merge.js';
import { FILE, id, issue, time } from '../../../support/records.js';
import { solo, syncAll, team } from '../../../support/sandbox.js';

const by = { author: 'ann', created_at: time(1) };
const OWN = { id: 'c-0123456789ab', ...by, text: 'Old' };
const OTHER = { id: 'c-01ffffffffff', author: 'bob', created_at: time(2), text: 'Other' };
const textsOf = (record) => commentsOf(record).map(({ text }) => text);

describe.each([
  ['of our own', OWN],
  ['from a bridge', { ...OWN, id: 'github-5' }],
  ['from Beads', { ...OWN, id: 7, issue_id: 'bd-1' }],
  ['with a body', { id: 7, ...by, body: 'Old' }],
  ['with content and no id', { ...by, content: 'Old', likes: 3 }],
  ['that is a plain string', 'Old'],
])('a comment %s', (_, old) => {
  const { item, comment } = listComments({ comments: [old] })[0];
  const edited = (text, second = 5) => withText(item, text, new Date(time(second)));

  test('keeps its id and its other keys through an edit', () => {
    const swapped = Object.entries(item).map(([key, value]) => [key, value === 'Old' ? 'New' : value]);
    expect(edited('New')).toMatchObject(Object.fromEntries(swapped));
    expect(commentsOf({ comments: [edited('New')] })).toEqual([{ ...comment, text: 'New', edited_at: time(5) }]);
    expect(comment.id).not.toBe('');
  });

  test.each([
    ['an edit against a new comment', [edited('A')], [old, OTHER], ['A', 'Other'], []],
    ['a deletion against a new comment', [], [old, OTHER], ['Other'], []],
    ['the same edit twice', [edited('A')], [edited('A', 6)], ['A'], []],
    ['two edits', [edited('A')], [edited('B', 6)], ['B'], ['value']],
    ['a second edit against a first', [withText(edited('X'), 'A', new Date())], [edited('B')], ['B'], ['value']],
    ['a deletion against an edit', [], [edited('A')], ['A'], ['delete-edit']],
    ['two deletions', [], [OTHER], ['Other'], []],
  ])('merges %s', (__, ours, theirs, texts, kinds) => {
    const [base, left, right] = [[old], ours, theirs].map((comments, n) => [
      issue(1, { comments, updated_at: time(n) }),
    ]);
    const { records, conflicts } = merge(base, left, right);
    expect([textsOf(records[0]), conflicts.map(({ kind }) => kind)]).toEqual([texts, kinds]);
    for (const conflict of conflicts) expect(JSON.stringify(conflict)).toContain('"A"');
  });
});

describe('naming a comment', () => {
  const others = [12, 7, 7, 'github-12'].map((name, n) => ({ id: name, created_at: time(3 + n), text: `No. ${n}` }));
  const record = issue(1, { comments: [OWN, OTHER, ...others] }) as never;

  test.each([
    [OWN.id, 'Old'],
    ['C-012', 'Old'],
    ['01f', 'Other'],
    ['12', 'No. 0'],
    ['7.2', 'No. 2'],
    ['github-12', 'No. 3'],
  ])('%s finds it', (wanted, text) => expect(findComment(record, wanted).comment.text).toBe(text));

  test.each([
    ...['', 'c-', '1', '012', 'github-1', '7.3', '7.0'].map((wanted) => [wanted, 'NOT_FOUND', /has no comment/]),
    ['c-01', 'AMBIGUOUS', /c-0123456789ab, c-01ffffffffff/],
    ['7', 'AMBIGUOUS', /7\.1 {2}unknown: No\. 1\n {2}7\.2/],
  ])('"%s" is refused', (wanted, code, message) => {
    expect(() => findComment(record, wanted as string)).toThrow(
      expect.objectContaining({ code, message: expect.stringMatching(message) }),
    );
  });
});

test('the command edits and deletes, refuses what is unclear, and an old export brings nothing back', () => {
  const place = solo([issue(1, { comments: [OWN] })]);
  const comment = (...words) => ['comment', id(1), ...words];
  expect(place.error(comment('New', '--edit', OWN.id, '--delete', OWN.id), 2).message).toContain('exclude');
  expect(place.error(comment('New', '--delete', OWN.id), 2).hint).toContain('--edit');
  expect(place.error(comment(' ', '--edit', OWN.id)).hint).toContain('--delete');
  expect(place.json(comment('-', '--edit', 'c-01'), { input: 'New\n' })).toEqual({
    ...OWN,
    text: 'New',
    edited_at: expect.any(String),
    issue_id: id(1),
    still_shown_in: [],
  });
  expect(place.sl(`show ${id(1)} --no-commits`).stdout).toMatch(/ann .* c-0123456789ab {2}\(edited\)\n {4}New/);

  const before = place.read();
  expect(place.sl(['issue', ...comment('--delete', OWN.id)]).stdout).toMatch(/Deleted .*\nThe history .* purge`/);
  expect(place.sl(`log ${id(1)}`).stdout).toMatch(/by ann, deleted: "New"[^]*by ann: "Old" → "New"/);
  place.write(FILE, before);
  const { stdout, stderr } = place.sl(`issue show ${id(1)} --json`);
  expect([JSON.parse(stdout).comments, stderr]).toEqual([[], expect.stringMatching(/SL-000001.*comments/)]);
});

test('the edit or the deletion that lost a merge can be brought back', () => {
  const { a, b } = team(2, [issue(1, { comments: [{ ...OWN, id: 7 }, OTHER] })]);
  a.sl(`comment ${id(1)} Mine --edit 7`);
  a.sl(`comment ${id(1)} --delete ${OTHER.id}`);
  b.sl(`comment ${id(1)} Yours --edit 7`);
  b.sl(`comment ${id(1)} Saved --edit ${OTHER.id}`);
  syncAll(a, b);
  expect(textsOf(b.record(1))).toEqual(['Yours', 'Saved']);
  b.sl(['conflicts', 'resolve', ...b.json('conflicts list').map((conflict) => conflict.id), '--theirs']);
  expect(b.record(1).comments).toMatchObject([{ id: 7, text: 'Mine' }]);
});
