import { expect, test } from 'vitest';
import { findProgram, parseElapsed } from '../../../sync/disk/processes.js';
import { Sandbox } from '../../support/sandbox.js';

test('a program is looked for only in absolute folders', () => {
  const { home } = new Sandbox();
  home.script('Git cmd/package.json', '');
  expect(findProgram('package.json', ['', '.'])).toBeUndefined();
  expect(findProgram('package.json', ['.', home.dir, `"${home.path('Git cmd')}"`])).toBe(
    home.path('Git cmd/package.json'),
  );
});

test.each([
  ['00:09', 9000],
  ['01:02:03', 3_723_000],
  ['2-00:00:01', 172_801_000],
  ['', undefined],
])('the age "%s" from ps is %s ms', (text, milliseconds) => {
  expect(parseElapsed(text)).toBe(milliseconds);
});
