import { expect, test } from 'vitest';
import { isClosedByMessage, judgeByDigests } from '../../../../src/project/team/landing.js';
import { id } from '../../../support/records.js';

// A capital letter is the reverse of the small one. The branch has the commits a and b, which add up to w.
test.each([
  ['', 'absent'],
  ['xy', 'absent'],
  ['xwy', 'landed'],
  ['axb', 'landed'],
  ['a', 'absent'],
  ['wW', 'reverted'],
  ['abW', 'reverted'],
  ['abBA', 'reverted'],
  ['wWw', 'landed'],
  ['wWab', 'landed'],
  ['aAb', 'absent'],
])('with the commits "%s" on the default branch, the change is %s', (commits, verdict) => {
  const seen = Array.from(commits, (letter) => ({
    forward: letter,
    reverse: letter === letter.toUpperCase() ? letter.toLowerCase() : letter.toUpperCase(),
  }));
  expect(judgeByDigests({ patch: 'w', patches: ['a', 'b'] }, seen)).toBe(verdict);
});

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
  expect(
    isClosedByMessage(
      id(1),
      messages.map((message) => ({ message })),
    ),
  ).toBe(expected);
});
