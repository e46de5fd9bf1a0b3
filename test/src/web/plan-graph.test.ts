import { expect, test } from 'vitest';
import { drawGraph } from '../../../src/web/page/plan/layout.js';
import { scopeOf } from '../../../src/web/page/plan/scope.js';
import { id, issue } from '../../support/records.js';
import { after, CLOSED, EPIC, numbered, numbersOf, phases, planFor, under } from '../issues/views/plan/ledgers.js';

function draw(records, subject = {}) {
  const plan = planFor(records);
  return drawGraph(plan, scopeOf(plan, { withClosed: false, ...subject }));
}

const arrowsOf = ({ edges }) =>
  edges
    .map(({ from, to, isThroughParent }) => numbersOf([from, to]).replace(' ', isThroughParent ? '~' : '>'))
    .toSorted();

test.each([
  ['all, with arrows through parents', phases(), {}, '1>5 1~6 2>3 3>4 4~1 6>7 7>8 8~5'],
  [
    'a spec, with what it waits for elsewhere',
    [{}, after(1), [after(2), { spec_context: 'b' }], after(3)],
    { spec: 'b' },
    '1>2 2>3',
  ],
  ['an epic, with what it waits for', [EPIC, [under(1), after(3)], {}, after(1)], { epic: id(1) }, '2~1 3>2'],
  [
    'a finished epic',
    [
      [EPIC, CLOSED],
      [under(1), CLOSED],
      [under(1), CLOSED, after(2)],
    ],
    { epic: id(1) },
    '2>3 3~1',
  ],
  ['what is before and after an issue', [{}, after(1), after(2), after(1)], { around: id(2) }, '1>2 2>3'],
  ['a closed issue', [CLOSED, [CLOSED, after(1)], after(2)], { around: id(2) }, '1>2 2>3'],
  ['no closed issues', [CLOSED, after(1), after(2)], {}, '2>3'],
  ['closed issues too', [CLOSED, after(1), after(2)], { withClosed: true }, '1>2 2>3'],
  ['a cycle', [after(2), after(1), after(3)], {}, '1>2 2>1'],
])('the graph of %s', (_, rows, subject, arrows) => {
  expect(arrowsOf(draw(numbered(rows), subject)).join(' ')).toBe(arrows);
});

test('the longest chain comes first, from left to right, and an issue with no link is listed', () => {
  const first = { ...issue(0), id: 'constructor' };
  const drawing = draw([...numbered([{}, after(1), {}, { blocked_by: [first.id] }, after(4)]), first]);
  expect(numbersOf(drawing.nodes.map((node) => node.id))).toBe('constructor 4 5 1 2');
  expect(drawing.nodes.map(({ isOnChain }) => isOnChain)).toEqual([true, true, true, false, false]);
  expect(drawing.notDrawn).toEqual([id(3)]);
});

test.each([
  ['a long chain', Array.from({ length: 130 }, (_, index) => after(index))],
  ['many pairs', Array.from({ length: 130 }, (_, index) => (index % 2 ? after(index) : {}))],
  ['all that waits for all', Array.from({ length: 40 }, (_, index) => after(...Array(index + 1).keys()))],
])('of %s, each issue is drawn or listed', (_, rows) => {
  const { nodes, edges, notDrawn } = draw(numbered(rows));
  expect([nodes.length <= 100, edges.length <= 200, notDrawn.length > 0]).toEqual([true, true, true]);
  expect(new Set([...nodes.map((node) => node.id), ...notDrawn]).size).toBe(rows.length);
});
