import { expect, test } from 'vitest';
import { calculate } from '../../../src/formulas/arithmetic.js';
import { compose } from '../../../src/formulas/compose.js';
import { parseFormula } from '../../../src/formulas/parse.js';

/** Composes `formula`, which can name itself as `main`, and the others by their keys. */
function composed(formula, vars = {}, others = {}) {
  const find = (name) =>
    parseFormula({ name: `${name}.json`, bytes: Buffer.from(JSON.stringify({ main: formula, ...others }[name])) });
  return compose(find('main'), new Map(Object.entries(vars)), [], find);
}

const order = ({ steps }) => steps.map(({ id, needs }) => (needs.length > 0 ? `${id} < ${needs.join(' ')}` : id));
const titles = ({ steps }) => steps.map(({ title }) => title);
const only = (step, more = {}) => ({ steps: [{ id: 'a', ...step }], ...more });
const between = (step, more = {}) => ({
  steps: [{ id: 'a' }, { id: 'b', needs: 'a', ...step }, { id: 'c', needs: ['b'] }],
  ...more,
});
const PAIR = { type: 'expansion', template: [{ id: 'x' }, { id: 'y', needs: ['x'] }] };

test.each([
  ['a false condition', between({ condition: '{{on}}', children: [{ id: 'x' }] }), ['a', 'c < a']],
  ['a false condition on an expansion', between({ condition: '{{on}}', expand: 'pair' }), ['a', 'c < a']],
  [
    'a false condition on a loop',
    between({ condition: '{{on}}', loop: { count: '{{n}}', body: [{ id: 'x' }] } }),
    ['a', 'c < a'],
  ],
  [
    'children',
    between({
      children: [
        { id: 'x', needs: ['b'], children: [{ id: 'z' }] },
        { id: 'y', needs: ['x'] },
      ],
    }),
    ['a', 'b < a', 'x < a', 'z < a', 'y < x', 'c < b'],
  ],
  [
    'a parent that needs its child',
    between({ needs: ['a', 'x'], children: [{ id: 'x' }] }),
    ['a', 'b < a x', 'x < a', 'c < b'],
  ],
  [
    'a loop',
    between({ loop: { count: 2, body: PAIR.template } }),
    ['a', 'b.iter1.x < a', 'b.iter1.y < b.iter1.x', 'b.iter2.x < b.iter1.y', 'b.iter2.y < b.iter2.x', 'c < b.iter2.y'],
  ],
  [
    'a loop in a loop',
    between({ loop: { range: '1..2', var: 'n', body: [{ id: 'i', loop: { range: '{n}..2', body: [{ id: 'x' }] } }] } }),
    [
      'a',
      'b.iter1.i.iter1.x < a',
      'b.iter1.i.iter2.x < b.iter1.i.iter1.x',
      'b.iter2.i.iter1.x < b.iter1.i.iter2.x',
      'c < b.iter2.i.iter1.x',
    ],
  ],
  [
    'around',
    between(
      {},
      { advice: [{ target: 'b', around: { before: [{ id: 'p' }, { id: 'q' }], after: { id: '{step.id}-r' } } }] },
    ),
    ['a', 'p < a', 'q < p', 'b < q', 'b-r < b', 'c < b-r'],
  ],
  [
    'a branch',
    {
      steps: ['a', 'b', 'c', 'd'].map((id) => ({ id })),
      compose: { branch: [{ from: 'a', steps: ['b', 'c'], join: 'd' }] },
    },
    ['a', 'b < a', 'c < a', 'd < b c'],
  ],
  [
    'expanding what an expansion made',
    between({}, { compose: { expand: ['b', 'b.y'].map((target) => ({ target, with: 'pair' })) } }),
    ['a', 'b.x < a', 'b.y.x < b.x', 'b.y.y < b.y.x', 'c < b.y.y'],
  ],
  [
    'expanding a parent',
    between({ expand: 'pair', children: [{ id: 'z' }] }),
    ['a', 'b < a', 'b.x < a', 'b.y < b.x', 'z < a', 'c < b'],
  ],
  [
    'a convoy',
    { type: 'convoy', legs: [{ id: 'a' }, { id: 'b' }], synthesis: { title: 'Sum' } },
    ['a', 'b', 'synthesis < a b'],
  ],
])('the order of the steps with %s', (_, formula, expected) => {
  const workflow = composed(formula, {}, { pair: PAIR });
  expect([order(workflow), workflow.missing.size]).toEqual([expected, 0]);
});

test('extends brings steps, variables and rules once, and the heir wins', () => {
  const others = {
    base: { ...between({ title: 'Old' }), title: 'For {{who}}', vars: { who: 'base' } },
    left: { extends: 'base', steps: [{ id: 'b', title: 'New for {{who}}', needs: ['a'] }], vars: { who: 'left' } },
    right: { extends: ['base'], compose: { expand: [{ target: 'c', with: 'pair' }] }, squash: {} },
    pair: PAIR,
  };
  const workflow = composed({ extends: ['left', 'right'], steps: [{ id: 'd', needs: ['c'] }] }, {}, others);
  expect(order(workflow)).toEqual(['a', 'b < a', 'c.x < b', 'c.y < c.x', 'd < c.y']);
  expect([workflow.title, titles(workflow)[1], workflow.unusedKeys]).toEqual(['For left', 'New for left', ['squash']]);
  expect(() => composed({ extends: 'bad', ...only({}) }, {}, { bad: { steps: [{ id: 'z', needs: 'q' }] } })).toThrow(
    /^bad\.json, steps\[0\]/,
  );
});

test.each([
  ['{{v}}', 'yes', true],
  ['{{v}}', 'Off', false],
  ['!{{v}}', '0', true],
  ['{{v}} == prod', 'prod', true],
  ["{{ v }} != 'a b'", 'a b', false],
  ['{{v}} == a || {{v}} == b && !{{unset}}', 'b', true],
  ['{{v}} == a', 'a || true', false],
])('the condition %s with "%s" is %s', (condition, v, isPoured) => {
  expect(composed(between({ condition }), { v }).steps).toHaveLength(isPoured ? 3 : 2);
});

test('a range numbers its rounds, and an until is poured once with a note', () => {
  const body = [{ title: 'Move {n} of {{n}}' }];
  expect(titles(composed(only({ loop: { range: '3..2^{disks}', var: 'n', body } }), { disks: '2' }))).toEqual([
    'Move 3 of 3',
    'Move 4 of 4',
  ]);
  expect(composed(only({ loop: { until: 'it is green', max: 3, body: [{ id: 'x' }] } })).steps).toMatchObject([
    { notes: 'Repeat until: it is green (at most 3 times)' },
  ]);
  const sums = ['1+2*3', '(1+2)*3', '2^3^2', '7/2-1', '-2', '1/0', '2 3', '(1', 'x^0', ''];
  expect(sums.map(calculate)).toEqual([7, 9, 512, 2, -2, ...Array.from({ length: 5 })]);
});

test('only a variable that is required, or used with no value, is missing', () => {
  const workflow = composed(
    {
      vars: { must: { required: true }, used: {}, idle: {}, optional: { required: false }, later: {} },
      steps: [
        {
          title: '{{used}}{{optional}} {{ loose }}',
          description: '{{given}} {{end}} ${{ a.b }}',
          priority: '{{must}}',
        },
        { title: '{{later}}', condition: '{{idle}}' },
        { id: 'l', condition: '{{must}}', loop: { count: '{{must}}', var: 'n', body: [{ title: 'Round {n}' }] } },
      ],
    },
    { given: 'G' },
  );
  expect([...workflow.missing.keys()]).toEqual(['must', 'used', 'loose']);
  expect(workflow.steps).toMatchObject([
    { title: '{{used}} {{loose}}', description: 'G {{end}} ${{ a.b }}', priority: undefined },
    { title: 'Round {n}' },
  ]);
});

test('keys of other programs are each named once', () => {
  const step = { retry: {}, date: 1, notes: null, gate: { condition: 'x' } };
  const steps = ['a', 'b'].map((id) => ({ id, ...step }));
  expect(composed({ type: 'patrol', phases: [], vars: { v: { example: 1 } }, steps }).unusedKeys).toEqual([
    'type = "patrol"',
    'phases',
    'steps.retry',
    'steps.date',
    'steps.gate.condition',
    'vars.v.example',
  ]);
});

const nestedLoop = (depth) => ({
  id: 'x',
  loop: { count: 1000, body: [depth > 0 ? nestedLoop(depth - 1) : { id: 'y' }] },
});

test.each([
  [only({ neesd: [] }), /"neesd" looks like a misspelling of "needs"/],
  [only({ dependsOn: [] }), /"depends_on"/],
  [only({ children: [{ titel: 'x' }] }), /steps\[0\]\.children\[0\]: .*"title"/],
  [only({ gate: { approver: 'x' } }), /"approvers"/],
  [only({ type: 'humna' }), /"human"/],
  [only({}, { vars: { v: { requried: true } } }), /vars\.v: .*"required"/],
  [only({}, { type: 'aspcet' }), /"aspect"/],
  [only({}, { extends: 'main' }), /cycle: main → main/],
  [only({ condition: 'tests.status == done' }), /condition .* can't be read/],
  [only({ condition: '{{deplyo}}' }, { vars: { deploy: true } }), /"deploy"/],
  [only({ condition: '{{on}}' }), /leave out every step/],
  [only({ loop: { count: 2, range: '1..2', body: [{ id: 'x' }] } }), /exactly one of/],
  [only({ loop: { range: '1..2^40', body: [{ id: 'x' }] } }), /1099511627776 rounds, and the limit is 2000/],
  [only({ loop: { range: '3..1', body: [{ id: 'x' }] } }), /no rounds/],
  [only({ loop: { count: 'many', body: [{ id: 'x' }] } }), /"many" must be a whole number/],
  [only({ gate: {}, loop: { count: 2, body: [{ id: 'x' }] } }), /gives way to its body/],
  [{ steps: [nestedLoop(4)] }, /limit of 2000 steps/],
  [{ steps: [nestedLoop(40)] }, /100/],
])('a mistake or a formula without bounds is refused: %#', (formula, message) => {
  expect(() => composed(formula)).toThrow(message);
});
