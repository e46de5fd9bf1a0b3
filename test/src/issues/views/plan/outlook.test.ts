import { expect, test } from 'vitest';
import { epicsById } from '../../../../../src/issues/views/plan/epics.js';
import { noteOn, outlookOf, reasonsOf, workLeftText } from '../../../../../src/issues/views/plan/outlook.js';
import { readPlan } from '../../../../../src/issues/views/plan/read.js';
import { tallyOverTime } from '../../../../../src/issues/views/plan/tally.js';
import { openProject } from '../../../../../src/project/project.js';
import { enterSandbox } from '../../../../support/library.js';
import { id, time } from '../../../../support/records.js';
import { solo } from '../../../../support/sandbox.js';
import { after, CLOSED, EPIC, numbered, numbersOf, planFor, under } from './ledgers.js';

const TAKEN = { status: 'in_progress', assignee: 'ann' };
const leased = (seconds) => ({
  ...TAKEN,
  active_claim: { by: 'ann', at: time(0), checkout: { id: 'c', folder: 'f' }, lease_seconds: seconds },
});
const QUESTION = { comments: [{ id: 'c', author: 'ann', text: 'Oak?', question: true, to: 'kim' }] };
const child = (...fields) => [under(1), ...fields];

function firstEpic(rows) {
  const { epics, waits } = planFor(numbered(rows));
  const { progress } = epics.find(({ card }) => card.id === id(1));
  return { progress, outlook: outlookOf(id(1), progress, waits), reasons: reasonsOf(id(1), progress, waits) };
}

test.each([
  ['nobody on ready work', [EPIC, child(), child(after(2))], ['idle 2']],
  ['work under way', [EPIC, child(TAKEN), child()], ['in_progress 2 ann has it', 'ready 3']],
  ['the root of its blockers', [EPIC, child(after(3)), after(4), TAKEN], ['blocker 4 in progress, ann has it']],
  ["a blocker's child", [[EPIC, after(3)], child(), {}, under(3)], ['blocker 4 ready, nobody has it']],
  ['a question', [EPIC, child(QUESTION)], ['question 2 waits for kim']],
  [
    'a review',
    [EPIC, child(TAKEN, { submission: { commit: 'a', to: 'kim' } })],
    ['review 2 ann has it, waits for kim'],
  ],
  ['a gate', [EPIC, child({ step_type: 'gate', gate: { approvers: ['a', 'b'] } })], ['gate 2 waits for a or b']],
  ['a gate that is not due yet', [EPIC, child(), child({ step_type: 'gate' }, after(2))], ['idle 2']],
  ['an ended lease', [EPIC, child(leased(60))], ['lapsed 2 ann has it']],
  ['a job that ended in good order', [EPIC, child(leased(0))], ['idle 2 assigned to ann']],
  ['assigned work that has not begun', [EPIC, child({ assignee: 'ann' })], ['idle 2 assigned to ann']],
  ['a deferral', [[EPIC, { defer_until: '2999-01-01' }], child()], ['deferred 1 until 2999-01-01', 'deferred 2']],
  ['a status of another tracker', [EPIC, child({ status: 'hooked' })], ['stuck 2 its status is "hooked"']],
  ['a cycle', [EPIC, child(after(1))], ['cycle 1', 'cycle 2']],
  [
    'dates',
    [[EPIC, { due_at: '2999-01-01' }], child({ due_at: '2020-01-01' })],
    ['overdue 2 due 2020-01-01', 'idle 2', 'due 1 due 2999-01-01'],
  ],
  ['work below a closed child', [EPIC, child(CLOSED), under(2)], ['idle 3']],
  ['nothing left', [EPIC, child(CLOSED)], ['closable']],
  ['nothing left but a blocker', [[EPIC, after(3)], child(CLOSED), {}], ['blocker 3 ready, nobody has it']],
  ['no issues', [EPIC], ['empty']],
  ['no issues, and closed', [[EPIC, CLOSED]], []],
])('an epic with %s', (_, rows, expected) => {
  const { outlook, reasons } = firstEpic(rows);
  const holds = outlook.holds.flatMap(({ kind, steps }) =>
    steps.map((step) => `${kind} ${numbersOf([step.id])} ${noteOn(step, kind)}`.trim()),
  );
  expect([...holds, ...[outlook.verdict ?? []].flat()]).toEqual(expected);
  expect(reasons).toEqual([...new Set(expected.map((line) => line.split(' ')[0]))]);
});

test('the estimates of open work add up, and what is no estimate is left out', () => {
  const minutes = [30, 60, '45', -1].map((value) => child({ estimated_minutes: value }));
  const { progress, outlook } = firstEpic([EPIC, ...minutes, child(CLOSED, { estimated_minutes: 5 })]);
  expect(workLeftText(progress, outlook)).toBe('4 left, estimated at 1h30m for 2 of them');
});

test('an epic counts all that is below it but itself, also in a cycle of parents', () => {
  const rows = [[EPIC, under(3)], child(EPIC), [under(2), TAKEN], [under(3), CLOSED], {}];
  expect(firstEpic(rows).progress).toMatchObject({ closed: 1, in_progress: 1, total: 3, children: { total: 1 } });
  const epics = epicsById(planFor(numbered(rows)).cards);
  expect([epics.get(id(4)).id, epics.get(id(5))]).toEqual([id(2), undefined]);
});

test('the tally ends with every issue, whatever its dates', () => {
  const cards = [
    { created: 10, closed: 30 },
    { created: 20 },
    { created: 0 },
    { created: 0, closed: 0 },
    { created: 99 },
  ];
  expect(tallyOverTime(cards, 2, 30)).toEqual([
    { time: 10, unclosed: 2, closed: 1 },
    { time: 20, unclosed: 3, closed: 1 },
    { time: 30, unclosed: 3, closed: 2 },
  ]);
});

test('sl show says how far an epic is, and what holds it up', () => {
  const place = solo(numbered([EPIC, child(), [under(2), CLOSED], [under(2), after(5)], TAKEN]));
  const { stdout } = place.sl(`show ${id(1)}`);
  expect(stdout).toContain('Children (0 of 1 closed)');
  expect(stdout).toContain(
    `Progress\n  1 of 3 closed at all levels; 2 left\n  Blocked by:\n    ${id(5)}  Task 5 (in progress, ann has it)`,
  );
});

test('on a data branch, the plan and sl show know of the claims on main', async () => {
  const place = solo(numbered([EPIC, child()]));
  place.sl('branch create draft --switch');
  place.sl(`claim ${id(2)}`);
  expect(place.sl(`show ${id(1)}`).stdout).toContain(`In progress:\n    ${id(2)}  Task 2 (tester has it)`);
  enterSandbox(place.sandbox);
  const { steps } = await readPlan(await openProject({ cwd: place.dir }));
  expect(steps.find((step) => step.id === id(2)).state).toBe('in_progress');
});
