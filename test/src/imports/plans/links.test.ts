import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { flatten } from '../../../../src/imports/plans/entry.js';
import { linkPlan } from '../../../../src/imports/plans/links.js';
import { fillPositions } from '../../../../src/imports/plans/positions.js';
import { readPlan, tasksOf } from '../../../../src/imports/plans/read-plan.js';

const isDone = (entry) => entry.isTicked ?? entry.children.every(isDone);

/** `1` is a task, `1x` is ticked, `1p` is parallel, and `1>3` depends on 3. `A` is a phase, and `A1` builds story 1. */
function link(words) {
  const lines = words.split(' ').map((word) => {
    const [, phase, story, key, flags, other] = /([A-Z])(\d?)|(\d+)([px]*)>?(\d*)/.exec(word);
    if (phase) return `## Phase ${phase}: ${story && `User Story ${story}`}`;
    const [mark, tag] = [flags.includes('x') ? 'x' : ' ', flags.includes('p') ? '[P]' : ''];
    return `- [${mark}] T${key} ${tag} Work ${other && `(depends on T${other})`}`;
  });
  const { epic } = readPlan(lines.join('\n'), 'Plan');
  const problems = [];
  return { epic, problems, blockers: linkPlan(epic, { isDone, earlierBlockers: () => [] }, problems) };
}

test.each([
  ['tasks form a chain', '1 2 3', '2<1 3<2'],
  ['parallel neighbours are one step', '1 2p 3p 4', '2<1 3<1 4<2,3'],
  ['a lone [P] changes nothing', '1p 2 3p', '2<1 3<2'],
  ['a ticked task does not break the chain', '1 2x 3x 4', '2<1 3<2 4<3,1'],
  ['"depends on" holds among parallel tasks', '1p>2 2p 3p>1', '1<2 3<1'],
  ['"depends on" wins over the order of tasks', '1 2>4 3 4 5', '2<4,1 3<2 4<1 5<4,3'],
  ['phases form a chain', 'A 1 B 2 C 3', 'B<A C<B'],
  ['a ticked phase does not break the chain', 'A 1 B 2x C 3', 'B<A C<B,A'],
  ['stories are one step', 'A 1 B1 2 C2 3 D 4', 'B<A C<A D<B,C'],
  ['the phases of one story keep their order', 'A1 1 B2 2 C1 3 D 4', 'C<A D<B,C'],
  ['a story may depend on a later one', 'A1 1>2 B2 2', '1<2'],
  ['the order of phases wins over "depends on"', 'A 1>2 B 2', 'B<A', 2],
  ['of a ring, the link that points down the file goes', '1p>2 2p>1', '2<1', 1],
])('%s', (_, words, expected, ...linesNamed) => {
  const { epic, blockers, problems } = link(words);
  const name = ({ key }) => key.replace(/^T|Phase /, '');
  const links = flatten(epic).flatMap((entry) =>
    blockers.has(entry) ? `${name(entry)}<${blockers.get(entry).map(name).join()}` : [],
  );
  expect([links.join(' '), problems.flatMap(({ lines }) => lines)]).toEqual([expected, linesNamed]);
});

test('whatever it depends on, a plan can be worked to its end', () => {
  const task = fc.tuple(fc.constantFrom('', '', 'A ', 'B1 ', 'C2 '), fc.constantFrom('', 'p', 'x'), fc.nat(12));
  const property = fc.property(fc.array(task, { minLength: 1, maxLength: 12 }), (tasks) => {
    const { epic, blockers } = link(tasks.map(([phase, flag, other], at) => `${phase}${at}${flag}>${other}`).join(' '));
    const finishReady = (entry) => {
      if (!(blockers.get(entry) ?? []).every(isDone)) return;
      if (entry.type === 'task') entry.isTicked = true;
      entry.children.forEach(finishReady);
    };
    tasks.forEach(() => finishReady(epic));
    expect(tasksOf(epic).filter((entry) => !entry.isTicked)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([
  ['a first import counts up', [undefined, undefined], [0, 1]],
  ['a new task goes between its neighbours', [0, 1, undefined, 2, undefined], [0, 1, 1.5, 2, 3]],
  ['a moved task has all numbered anew', [0, 2, undefined, 1], [0, 1, 2, 3]],
  ['so has one with no room', [1, undefined, 1 + Number.EPSILON], [0, 1, 2]],
])('positions: %s', (_, known, expected) => {
  expect(fillPositions(known)).toEqual(expected);
});

test('a line that says to wait parts neighbours that are marked [P]', () => {
  const { epic } = readPlan('- [ ] T1 [P] a\n\n**→ Wait for wave 1, then:**\n\n- [ ] T2 [P] b\n- [ ] T3 [P] c', 'Plan');
  const blockers = linkPlan(epic, { isDone, earlierBlockers: () => [] }, []);
  expect(tasksOf(epic).map((task) => blockers.get(task)?.map(({ key }) => key))).toEqual([undefined, ['T1'], ['T1']]);
});
