import { expect, test } from 'vitest';
import { closingCommit } from '../../../../src/project/team/landing.js';
import { id } from '../../../support/records.js';

test.each([
  [[`Login\n\nCloses ${id(1)}`], true],
  [[`Work on ${id(1)}`], false],
  [[`Fixes ${id(2)}`], false],
  [[`Does not fix ${id(1)} yet`], false],
  [[`This doesn't close ${id(1)}`], false],
  [[`Partly fixes ${id(1)}`], false],
  [[`Fixes ${id(1)}`, `Revert "Fixes ${id(1)}"`], false],
  [[`Fixes ${id(1)}`, `Revert "Fixes ${id(1)}"`, `Reapply "Fixes ${id(1)}"`], true],
])('whether the messages %j close an issue', (messages, expected) => {
  const commits = messages.toReversed().map((message) => ({ message }));
  expect(closingCommit(id(1), commits) !== undefined).toBe(expected);
});
