import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { graphOfDraft, graphOfTree } from '../../../../src/issues/query/issue-graph.js';
import { cyclesIn } from '../../../../src/issues/query/trees.js';
import { Ancestry } from '../../../../src/issues/rules/ancestry.js';
import { Readiness } from '../../../../src/issues/rules/readiness.js';
import { findRingsAfter } from '../../../../src/issues/rules/rings.js';
import { describeRing, howToBreak } from '../../../../src/model/rings.js';
import { Draft } from '../../../../sync/records/draft.js';
import { listen } from '../../../support/library.js';
import { FILE, id, issue } from '../../../support/records.js';
import { solo } from '../../../support/sandbox.js';
import { treeOf } from '../../../sync/records/trees.js';

const CLOSED = { status: 'closed' };
const GATE = { status: 'closed', step_type: 'gate' };
const under = (parent) => ({ parentId: id(parent) });
const after = (...blockers) => ({ blocked_by: blockers.map(id) });
const numbered = (fields) => fields.map((own, index) => issue(index + 1, own));
const short = (text) => text.replaceAll(/SL-0+/g, '');
const ringsIn = (records) => cyclesIn(treeOf(records)).filter(({ waits }) => waits);

test.each([
  ['a parent that blocks its child', [{}, { ...under(1), ...after(1) }], '1 2 1', '2 1', ['1 blocks its own child 2']],
  [
    "a child that blocks its parent's blocker",
    [after(3), after(1), under(2)],
    '3 1 2 3',
    '1 3',
    ['1 waits for 3, which blocks it', '3 waits for 1, which blocks its parent 2'],
  ],
  [
    'a child that waits for what its parent blocks',
    [{}, after(1), { ...under(1), ...after(2) }],
    '2 3 1 2',
    '3 2',
    ['3 waits for 2', '2 waits for 1', '1 waits for its child 3'],
  ],
  [
    'a closed ancestor',
    [under(2), under(3), { ...CLOSED, ...after(4) }, after(1)],
    '1 4 3 2 1',
    '4 1',
    ['1 waits for 4, which blocks its ancestor 3'],
  ],
  [
    'two epics that each wait for a task of the other',
    [after(4), under(1), after(2), under(3)],
    '4 1 2 3 4',
    '1 4',
    ['2 waits for 4, which blocks its parent 1', '4 waits for 2, which blocks its parent 3'],
  ],
  ['a gate', [{}, { ...under(1), ...after(3) }, { ...GATE, ...after(1) }], '3 2 1 3', '2 3', ['through the gate 3']],
])('a ring through %s', (_, fields, ids, link, steps) => {
  const [ring, ...others] = cyclesIn(treeOf(numbered(fields)));
  expect([ring.type, short(ring.ids.join(' ')), others]).toEqual(['blocks', ids, []]);
  expect(short(howToBreak(ring.waits))).toContain(`sl dep remove ${link}\``);
  for (const step of steps) expect(short(describeRing(ring.waits))).toContain(step);
});

test.each([
  ['a parent that its own grandchild blocks', [after(3), under(1), under(2)], []],
  ['a closed child', [{}, { ...under(1), ...after(1), ...CLOSED }], []],
  ['a closed blocker', [{ ...after(3), ...CLOSED }, after(1), under(2)], []],
  ['links to nothing', [{ ...under(9), blocked_by: ['external:a:b', id(8)] }], []],
  ['a cycle of blockers', [after(2), after(1)], ['blocks']],
  ['a cycle of parents', [under(2), { ...under(1), ...after(3) }, {}], ['parent']],
])('%s is no ring', (_, fields, types) => {
  const cycles = cyclesIn(treeOf(numbered(fields)));
  expect(cycles.map(({ type, waits }) => waits ?? type)).toEqual(types);
});

test('a ring may be longer than the stack is deep', () => {
  const depth = 15_000;
  const chain = Array.from({ length: depth }, (_, n) => (n === 0 ? {} : under(n)));
  const [{ waits }] = ringsIn(numbered([...chain, { ...under(depth), ...after(1) }]));
  expect([waits.length, describeRing(waits).split('\n').length]).toEqual([depth + 1, 22]);
});

test('ancestry agrees with arithmetic on a deep line', () => {
  const ancestry = new Ancestry((name) => (name === '0' ? undefined : String(Number(name) - 1)));
  const levels = [70, 0, 1, 2, 3, 6, 7, 8, 14, 15, 31, 32, 63, 100];
  for (const low of levels)
    expect(levels.filter((high) => ancestry.isWithin(`${low}`, `${high}`))).toEqual(
      levels.filter((high) => high <= low),
    );
});

// Parents are earlier in the file and blockers earlier in a second order, so there is no cycle of one kind of link.
const SIZE = 7;
const place = fc.nat(SIZE - 1);
const ledgers = fc
  .tuple(
    fc.shuffledSubarray([...Array(SIZE).keys()], { minLength: SIZE }),
    fc.array(fc.tuple(place, fc.array(place, { maxLength: 2 }), fc.constantFrom({}, {}, {}, {}, CLOSED, GATE)), {
      minLength: SIZE,
      maxLength: SIZE,
    }),
  )
  .map(([order, rows]) =>
    rows.map(([parent, blockers, state], n) =>
      issue(n, {
        ...state,
        ...(parent < n && under(parent)),
        ...after(...blockers.filter((other) => order[other] < order[n])),
      }),
    ),
  );

/** What is left once all that becomes ready is done. Closing a gate is as good as closing any issue. */
function stuckIn(records) {
  const readiness = new Readiness({ tree: treeOf(records), externals: new Map() });
  const ready = records.filter((record) => readiness.isReady(record));
  if (ready.length === 0) return records.filter(({ status }) => status !== 'closed').map((record) => record.id);
  return stuckIn(records.map((record) => (ready.includes(record) ? { ...record, ...CLOSED } : record)));
}

test('work gets stuck exactly if there is a ring, and the named links set it free', () => {
  let withRings = 0;
  const law = fc.property(ledgers, (records) => {
    let rings = ringsIn(records);
    const stuck = stuckIn(records);
    expect(stuck.length > 0).toBe(rings.length > 0);
    expect(stuck).toEqual(expect.arrayContaining(rings.flatMap(({ waits }) => waits.map((wait) => wait.issue))));
    withRings += Math.sign(rings.length);
    for (; rings[0]; rings = ringsIn(records)) {
      const [blocker, blocked] = rings[0].ids;
      const record = records.find((other) => other.id === blocked);
      expect([record.blocked_by.includes(blocker), howToBreak(rings[0].waits)]).toEqual([
        true,
        expect.stringContaining(`${blocked} ${blocker}`),
      ]);
      record.blocked_by = record.blocked_by.filter((other) => other !== blocker);
    }
    expect(stuckIn(records)).toEqual([]);
  });
  fc.assert(law, { seed: 11, numRuns: 400 });
  expect(withRings).toBeGreaterThan(50);
});

test("a change to one issue's links is reported exactly if it makes the first ring", () => {
  const law = fc.property(
    ledgers,
    place,
    fc.constantFrom('parentId', 'blocked_by'),
    fc.boolean(),
    (records, n, field, isAdded) => {
      const without = records.with(n, { ...records[n], [field]: undefined });
      const [before, next] = isAdded ? [without, records] : [records, without];
      fc.pre(ringsIn(before).length === 0);
      const draft = new Draft(treeOf(before));
      draft.put('issues', FILE, JSON.parse(JSON.stringify(next[n])));
      const reported = findRingsAfter(graphOfTree(draft.base), graphOfDraft(draft), [id(n)]);
      expect(reported.length > 0).toBe(ringsIn(next).length > 0);
    },
  );
  fc.assert(law, { seed: 11, numRuns: 400 });
});

test('each write that closes a ring warns and succeeds, and `issue cycles` and `doctor` report it', async () => {
  const clone = solo(numbered([{ blocks: [id(2)] }, after(1), under(2), {}]));
  const { issues, heard } = await listen(clone);
  await issues.link(id(4), 'blocks', id(1));
  expect(heard()).toBe('');
  for (const write of [
    () => issues.update(id(4), { parent: id(2) }),
    () => issues.update(id(1), { blockedBy: [id(3)] }),
    () => issues.link(id(3), 'blocks', id(1)),
  ]) {
    await write();
    expect(short(heard())).toMatch(/^These issues wait in a ring[^]*its parent 2[^]*dep remove \d \d`\.$/);
  }
  const remedy = `sl dep remove ${id(1)} ${id(3)}`;
  expect(clone.sl('issue cycles').stdout).toContain(remedy);
  expect(clone.sl('doctor', { exit: 1 }).stdout).toContain(remedy);
  clone.sl(remedy.slice('sl '.length));
  expect(await issues.cycles()).toEqual([]);
});
