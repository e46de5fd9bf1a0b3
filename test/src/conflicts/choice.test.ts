import { expect, test } from 'vitest';
import { decide } from '../../../src/conflicts/choice.js';

const conflict = (fields) => ({ id: 'C-1', field: 'title', ours: 'a', theirs: 'b', ...fields });
const by = (ours_by, theirs_by) => conflict({ ours_by, theirs_by });

test.each([
  ['the author', by('bob', 'ann'), { take: ' ann ' }, 'theirs'],
  ['the author in another letter case', by('bob', 'ann'), { take: 'BOB' }, 'ours'],
  ['one of two authors who differ only in case', by('Ann', 'ann'), { take: 'ann' }, 'theirs'],
  ['mine, by the first of my names that is on a side', by('git name', 'actor'), 'mine', 'theirs'],
  ['mine, by my second name', by('git name', 'ann'), 'mine', 'ours'],
  ['a number typed for a text', conflict({}), { text: '7' }, { value: '7' }],
  ['a number typed for a number', conflict({ ours: 1, theirs: null }), { text: '7' }, { value: 7 }],
  ['a word typed for a number', conflict({ ours: 1, theirs: 2 }), { text: 'high' }, { value: 'high' }],
])('a choice may be %s', (_, stored, choice, resolution) => {
  expect(decide([stored], choice, ['actor', 'git name'])).toEqual([{ conflict: stored, resolution }]);
});

test.each([
  [by('ann', 'ann'), { take: 'ann' }, 'AMBIGUOUS'],
  [by('bob', null), { take: 'ann' }, 'NOT_FOUND'],
  [by('bob', 'ann'), 'yours', 'INVALID_INPUT'],
])('a choice that picks no one value is refused: %#', (stored, choice, code) => {
  expect(() => decide([stored], choice, [])).toThrow(expect.objectContaining({ code }));
});
