import { expect, test } from 'vitest';
import { namesIssue } from '../../../../src/issues/query/code-commits.js';
import { idsClosedBy } from '../../../../src/model/closing-words.js';

test.each([
  ['Done (sl-1A2B3C).', 'SL-1a2b3c', true],
  ["Merge branch 'fix-SL-1a2b3c-login'", 'SL-1a2b3c', true],
  ['See bd-12', 'bd-1', false],
  ['See bd-1.2', 'bd-1', false],
])('"%s" names %s: %s', (message, name, isNamed) => {
  expect(namesIssue(message, name)).toBe(isNamed);
});

test.each([
  ['Fixes SL-00000a, sl-00000B and SL-00000c; see SL-00000d', ['SL-00000a', 'SL-00000b', 'SL-00000c']],
  ['Closes: SL-00000a', ['SL-00000a']],
  ['Prefixes SL-00000a', []],
])('"%s" closes %j', (message, ids) => {
  expect(idsClosedBy(message)).toEqual(ids);
});
