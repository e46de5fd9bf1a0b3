import { expect, test } from 'vitest';
import { id } from '../../support/records.js';
import { team } from '../../support/sandbox.js';

const valuesIn = (clone) =>
  clone.json(`log ${id(1)}`).map(({ changes, lost }) => [changes[0].fields.priority.to, lost]);

test.each([
  ['ours', 0, 4],
  ['theirs', 4, 0],
])('after a merge that keeps %s, the log has the winner on top and marks the loser', (strategy, winner, loser) => {
  const { a } = team(1);
  a.sl('branch create plan');
  a.sl(`update ${id(1)} -p 0`);
  a.sl('branch switch plan');
  a.sl(`update ${id(1)} -p 4`);
  a.sl('branch switch main');
  a.sl(`branch merge plan --strategy ${strategy}`);
  expect(valuesIn(a).slice(0, 2)).toEqual([
    [winner, undefined],
    [loser, ['priority']],
  ]);
  expect(a.sl(`log ${id(1)}`).stdout).toContain('priority lost in a merge');

  a.sl(`update ${id(1)} -p 1`);
  expect(valuesIn(a).map(([, lost]) => lost)).toEqual([undefined, undefined, ['priority'], undefined]);
});
