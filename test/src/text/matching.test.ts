import { expect, test } from 'vitest';
import { excerpt, fold } from '../../../src/text/rank.js';
import { closestName } from '../../../src/text/suggest.js';

test.each([
  ['Café', 'cafe'],
  ['Cafe\u0301', 'cafe'],
  ['STRAßE', 'strasse'],
  ['Łódź', 'lodz'],
  ['ガス', 'ガス'],
])('%s is searched as %s', (text, folded) => {
  expect(fold(text)).toBe(folded);
});

test('an excerpt starts at a word shortly before the match', () => {
  expect(excerpt(`${'Straße '.repeat(40)}\nCafé`, 'cafe')).toBe('…Straße Straße Café');
});

test.each([
  ['601-cli-skils', '601-cli-skills'],
  ['601', '601-cli-skills'],
  ['700-notify', undefined],
])('the spec %s suggests %s', (typed, meant) => {
  expect(closestName(typed, ['600-bash', '601-cli-skills'])).toBe(meant);
});
