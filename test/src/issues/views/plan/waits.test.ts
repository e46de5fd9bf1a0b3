import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Readiness } from '../../../../../src/issues/rules/readiness.js';
import { planOf } from '../../../../../src/issues/views/plan/steps.js';
import { Waits } from '../../../../../src/issues/views/plan/waits.js';
import { closeFinishedParents } from '../../../../../src/project/team/parents.js';
import { id, idsOf, issue } from '../../../../support/records.js';
import { recordsIn, treeOf, written } from '../../../../sync/records/trees.js';
import { after, CLOSED, numbered, numbersOf, phases, planFor, under } from './ledgers.js';

const GATE = { status: 'closed', step_type: 'gate' };
const SELF_CLOSING = { closes_with_children: true };
const EXTERNAL = `external:other:${id(99)}`;
const planned = (blockers) => ({ plan_item: { plan: 'p', position: 0, blocked_by: blockers.map(id) } });

function chainOf(records) {
  const { waits } = planFor(records, [issue(99)]);
  return waits.longestChain([...waits.steps.keys()]);
}

test.each([
  ['the longer of two ways', [{}, after(1), after(2), after(1, 3)], '1 2 3 4', 4],
  ['a blocker that is unknown, or named twice', [after(9), after(1, 1)], '1 2', 2],
  ['a phase that waits for a phase', phases(), '2 3 4 1 6 7 8 5', 8],
  ['phases that close themselves', phases(SELF_CLOSING), '2 3 4 1 6 7 8 5', 6],
  ['a closed issue in between', [{}, [CLOSED, after(1)], after(2), after(3)], '3 4', 2],
  ['a gate that was approved early', [{}, [GATE, after(1)], after(2)], '1 3', 2],
  [
    'a task of a plan that was closed early',
    [{}, [CLOSED, after(1), planned([1])], [after(2), planned([2])]],
    '1 3',
    2,
  ],
  ['a parent that its own child blocks', [after(2), under(1), [under(1), after(2)]], '2 3 1', 3],
  ['a blocker in another project', [{ blocked_by: [EXTERNAL] }, under(1)], 'external:other:99 2 1', 3],
  ['a cycle beside a chain', [after(3), after(1), after(2), {}, after(4)], '4 5', 2],
  ['an issue that blocks itself', [after(1)], '', 0],
])('the longest chain, with %s', (_, rows, ids, length) => {
  const chain = chainOf(numbered(rows));
  expect([numbersOf(chain.ids), chain.length]).toEqual([ids, length]);
});

const SIZE = 9;
const place = fc.integer({ min: 1, max: SIZE });
// Parents come earlier in the file. So do a plan's blockers and most others, so that some ledgers have cycles.
const ledgers = fc
  .array(
    fc.record({
      parent: fc.integer({ min: 1, max: 2 * SIZE }),
      blockers: fc.array(place, { maxLength: 3 }),
      mayLookAhead: fc.nat(9).map((n) => n === 5),
      isExternal: fc.nat(9).map((n) => n === 5),
      isPlanned: fc.boolean(),
      state: fc.constantFrom({}, {}, {}, {}, {}, CLOSED, GATE, SELF_CLOSING),
    }),
    { minLength: SIZE, maxLength: SIZE },
  )
  .map((rows) =>
    rows.map(({ parent, blockers, mayLookAhead, isExternal, isPlanned, state }, index) => {
      const kept = blockers.filter((other) => (mayLookAhead && !isPlanned) || other <= index);
      return issue(index + 1, {
        ...state,
        ...(parent <= index && under(parent)),
        ...(isPlanned && planned(kept)),
        blocked_by: [...kept.map(id), ...(isExternal ? [EXTERNAL] : [])],
      });
    }),
  );

const afterSync = (records) => written(treeOf(records), (draft) => closeFinishedParents(draft, idsOf(records)));

/** The other project's issue is closed in the first round, if anything here waits for it. */
function roundsOf(start, needsOther) {
  let records = start;
  for (let rounds = 0; ; rounds++) {
    const tree = afterSync(records);
    const readiness = new Readiness({ tree, externals: new Map(rounds === 0 ? [['other', treeOf([issue(99)])]] : []) });
    const ready = new Set(idsOf(recordsIn(tree).filter((record) => readiness.isReady(record))));
    records = recordsIn(tree).map((record) => (ready.has(record.id) ? { ...record, ...CLOSED } : record));
    if (ready.size === 0 && !(needsOther && rounds === 0))
      return { rounds, isStuck: records.some(({ status }) => status !== 'closed') };
  }
}

test('the longest chain is as long as there are rounds of closing all that is ready', () => {
  const seen = { long: 0, stuck: 0 };
  const law = fc.property(ledgers, (stored) => {
    const records = recordsIn(afterSync(stored));
    const { waits } = planFor(records, [issue(99)]);
    const all = [...waits.steps.keys()];
    const { rounds, isStuck } = roundsOf(records, waits.steps.has(EXTERNAL));
    expect([waits.longestChain(all).length, waits.inCycles(all).length > 0]).toEqual([rounds, isStuck]);
    seen.long += Number(rounds > 4);
    seen.stuck += Number(isStuck);
  });
  fc.assert(law, { seed: 8, numRuns: 500 });
  expect(Math.min(seen.long, seen.stuck)).toBeGreaterThan(15);
});

test('the plan of one issue has all that it waits for, and nothing else', () => {
  const law = fc.property(ledgers, place, (records, number) => {
    const { waits } = planFor(records, [issue(99)]);
    const source = { tree: treeOf(records), externals: new Map([['other', treeOf([issue(99)])]]) };
    const part = new Waits(planOf(source, [id(number)]));
    expect(part.stepsOf(part.upTo([id(number)]))).toEqual(waits.stepsOf(waits.upTo([id(number)])));
    if (!records.some((record) => record.closes_with_children))
      expect(part.steps.size).toBe(part.stepsOf(part.upTo([id(number)])).length);
  });
  fc.assert(law, { seed: 8, numRuns: 200 });
});

test('a phase of 1,000 that waits for each of another 1,000 makes a plan of linear size', () => {
  const numbers = Array.from({ length: 1000 }, (_, index) => index + 3);
  const rows = [{}, after(1, ...numbers), ...numbers.map(() => under(1)), ...numbers.map(() => under(2))];
  const { steps, inherited } = planOf({ tree: treeOf(numbered(rows)), externals: new Map() });
  const links = [
    ...steps.flatMap(({ blockers, children }) => [blockers, children]),
    ...inherited.map(([, ids]) => ids),
  ];
  expect(links.flat().length).toBe(4002);
});

test('a chain may be longer than the stack is deep', () => {
  expect(chainOf(numbered(Array.from({ length: 10_000 }, (_, index) => after(index)))).length).toBe(10_000);
});
