import { expect, test } from 'vitest';
import { contrast } from '../../../../sync/records/conflicts/contrast.js';

const LONG = 'The first line is long enough.';
const checklist = (checked) => ({ items: [{ item: 'Tests', checked }] });

test.each([
  [0, 2, '0', '2'],
  ['Task 1', undefined, '"Task 1"', 'empty'],
  [['a', 'b'], ['a'], '[…,"b"]', '[…]'],
  [['a'], ['b'], '["a"]', '["b"]'],
  [`${LONG}\nMore`, LONG, '…ugh.\\nMore"', '…ugh."'],
  [LONG, '🙂'.repeat(9), '"The first line is…', `"${'🙂'.repeat(8)}…`],
  [checklist(true), checklist(false), '…ed":true}]}', '…ed":false}]}'],
])('%j beside %j', (first, second, ...shown) => {
  expect([contrast(first, second), contrast(second, first)]).toEqual(shown);
});
