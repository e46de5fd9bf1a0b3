import { expect, test } from 'vitest';
import { epicsById, longestChain, progressOfEpics, tallyOverTime } from '../../../../../src/issues/views/board/plan.js';

const card = (id, fields = {}) => ({ id, stage: 'ready', type: 'task', created: 0, ...fields });
const linked = (blockers) => Object.entries(blockers).map(([id, ids]) => card(id, { blocked_by: Array.from(ids) }));

test.each([
  ['no links', { a: '', b: '' }, ''],
  ['the longer of two ways', { d: 'ac', c: 'b', b: 'a', a: '' }, 'abcd'],
  ['a blocker that is unknown, or named twice', { a: 'x', b: 'aa' }, 'ab'],
  ['a cycle beside a chain', { a: 'c', b: 'a', c: 'b', x: '', y: 'x' }, 'xy'],
  ['an issue that blocks itself', { a: 'a' }, ''],
])('the longest chain, with %s', (_, blockers, chain) => {
  expect(longestChain(linked(blockers)).join('')).toBe(chain);
});

test('an epic counts all that is below it, and a cycle of parents ends', () => {
  const cards = [
    card('outer', { type: 'epic', parent: 'task' }),
    card('inner', { type: 'epic', parent: 'outer' }),
    card('task', { parent: 'inner', stage: 'in_progress' }),
    card('step', { parent: 'task', stage: 'done' }),
    card('loose'),
  ];
  expect(progressOfEpics(cards)[0]).toMatchObject({ total: 3, closed: 1, in_progress: 1 });
  expect([epicsById(cards).get('step').id, epicsById(cards).get('loose')]).toEqual(['inner', undefined]);
});

test('the tally follows creations and closings, and leaves out issues with no date', () => {
  const cards = [card('a', { created: 10, closed: 30 }), card('b', { created: 20 }), card('undated')];
  expect(tallyOverTime(cards, 2)).toEqual([
    { time: 10, open: 1, closed: 0 },
    { time: 20, open: 2, closed: 0 },
    { time: 30, open: 1, closed: 1 },
  ]);
  expect(tallyOverTime([], 2)).toEqual([]);
});
