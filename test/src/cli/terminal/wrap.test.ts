import { expect, test } from 'vitest';
import { wrap } from '../../../../src/cli/terminal/wrap.js';

test.each([
  ['one two three four', 'one two\nthree four'],
  ['  - one two three', '  - one two\n    three'],
  ['Run `sl sync --squash` now', 'Run\n`sl sync --squash`\nnow'],
  ['  sl recover --merge', '  sl recover --merge'],
  ['```\none two three four\n```', '```\none two three four\n```'],
  ['日本語 日本語', '日本語\n日本語'],
  ['\u001B[31mone\u001B[39m two six', '\u001B[31mone\u001B[39m two six'],
])('%j wraps at 11 columns as %j', (text, wrapped) => {
  expect(wrap(text, 11)).toBe(wrapped);
});
