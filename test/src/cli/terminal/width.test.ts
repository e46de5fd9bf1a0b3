import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { truncate, widthOf } from '../../../../src/cli/terminal/width.js';

test('the quick measure agrees with string-width on every letter', () => {
  const letters = Array.from({ length: 0x2600 }, (_, code) => `a${String.fromCodePoint(code)}`);
  expect(letters.filter((text) => widthOf(text) !== stringWidth(text))).toEqual([]);
});

test.each([
  ['Größe — ändern', 14, 'Größe — ändern'],
  ['Größe — ändern', 8, 'Größe —…'],
  ['日本語の題', 6, '日本…'],
  ['e\u0301e\u0301e\u0301', 2, 'e\u0301…'],
  ['↔\uFE0F↔\uFE0F', 3, '↔\uFE0F…'],
  ['abc', 1, '…'],
  ['abc', 0, ''],
  ['abc', -2, ''],
])('%j in %i columns is %j', (text, width, expected) => {
  expect(truncate(text, width)).toBe(expected);
});
