import { expect, test } from 'vitest';
import { outlineOf } from '../../../src/web/page/activity/outline.js';
import { pathName, readable, readablePair } from '../../../src/web/page/parts/readable.js';

const titleOf = (id) => ({ a: 'First' })[id];

test.each([
  [['blocked_by'], ['a', 'b'], 'a First\nb'],
  [['parentId'], 'a', 'a First'],
  [['labels'], ['a', 'b'], 'a, b'],
  [['estimated_minutes'], 90, '1h30m'],
  [['deferred'], true, 'yes'],
  [['submission'], { branch: 'keel', commit: '0123456789', files: 'ff' }, 'keel, 0123456'],
  [['gate'], { approvers: ['ann', 'bob'], approved_by: 'ann' }, 'approvers: ann, bob\napproved by: ann'],
  [['comments'], [{ author: 'kim', text: 'Oak', answers: 'c-1' }, 'bare', null], 'kim answers: Oak\nbare\n'],
  [['definition_of_done', 'items', 'Done'], { item: 'Done', checked: true }, '[x] Done'],
  [['priority'], { constructor: [1] }, 'constructor: 1'],
  [[], { id: 'x', updated_at: '2026', notes: 'one\ntwo', labels: [] }, 'id: x\nnotes:\n  one\n  two'],
])('%j with %j reads as %j', (path, value, words) => {
  expect(readable(path, value, titleOf)).toBe(words);
});

test.each([
  [['active_claim'], { by: 'ann', at: 'noon' }, { by: 'ann', at: 'night' }],
  [['size'], 1, '1'],
  [['labels'], ['a, b'], ['a', 'b']],
])('two values of %j never read the same', (path, first, second) => {
  expect(new Set(readablePair(path, [first, second])).size).toBe(2);
});

test('a part of a field is named without its key', () => {
  const paths = [['comments', 'c-1', 'text'], ['definition_of_done', 'items', 'Done', 'checked'], ['due_at']];
  expect(paths.map(pathName)).toEqual(['a comment', 'checklist item “Done”: checked', 'due']);
});

test('an outline puts children under their parent in the order of the plan, and loses none to a cycle', () => {
  const added = (id, parent, position) => ({
    id,
    change: 'added',
    fields: { parentId: { to: parent }, plan_item: { to: { position } } },
  });
  const diffs = [added('c', 'a', 2), added('b', 'a', 1), added('a', 'old', 3), added('x', 'y', 4), added('y', 'x', 5)];
  expect(outlineOf(diffs).map(({ diff, depth }) => diff.id + depth)).toEqual(['a0', 'b1', 'c1', 'x0', 'y1']);
});
