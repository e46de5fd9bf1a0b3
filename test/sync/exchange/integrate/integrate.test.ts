import { expect, test } from 'vitest';
import { caseOf } from '../../../../sync/exchange/integrate/integrate.js';

test.each([
  { name: 'equal', tip: 'a', base: 'a', localAhead: 0, isRewritten: false },
  { name: 'ahead', tip: 'a', base: 'a', localAhead: 2, isRewritten: false },
  { name: 'behind', tip: 'b', base: 'a', localAhead: 0, isRewritten: false },
  { name: 'behind', tip: 'b', base: undefined, localAhead: 0, isRewritten: false },
  { name: 'diverged', tip: 'b', base: 'a', localAhead: 1, isRewritten: false },
  { name: 'unrelated', tip: 'b', base: undefined, localAhead: 1, isRewritten: false },
  { name: 'rewritten', tip: 'b', base: 'a', localAhead: 1, isRewritten: true },
  { name: 'branch missing', tip: undefined, base: undefined, localAhead: 1, isRewritten: false },
  { name: 'branch missing', tip: undefined, base: 'a', localAhead: 1, isRewritten: true },
])('tip $tip, base $base and $localAhead commits of ours is the case $name', ({ name, tip, ...relation }) => {
  expect(caseOf(relation, tip)).toBe(name);
});
