import { expect, test } from 'vitest';
import { certainParts, partsPurgedIn } from '../../../sync/records/purged-text.js';

test.each([
  [{ labels: ['a', 'ask Kim'] }, { labels: ['a', 'ask [purged]'] }, ['Kim']],
  [{ notes: 'ask Kim' }, { notes: 'tell [purged]' }, []],
  [{ notes: 'ask Kim' }, { notes: ['ask [purged]'] }, []],
])('from %j to %j, the purged texts are %j', (before, after, parts) =>
  expect(partsPurgedIn(before, after)).toEqual(parts),
);

test.each([
  ['Kim: 1234', '[purged]: [purged]', ['Kim', '1234']],
  ['Kim Lee 1234', '[purged] [purged]', undefined],
])('"%s" under "%s" has the one reading %j', (before, after, parts) =>
  expect(certainParts(before, after)).toEqual(parts),
);
