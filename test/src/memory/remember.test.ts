import { expect, test } from 'vitest';
import { renderEntry } from '../../../src/model/render-memory.js';
import { solo } from '../../support/sandbox.js';

test('remember promotes, refuses credentials, and says when a wording was not stored', () => {
  const place = solo([]);
  const first = place.json(['remember', 'Use -d', '--tags', 'git']);
  expect(first).toMatchObject({ status: 'promoted', content: 'Use -d' });
  expect(place.sl(['remember', 'Use -d']).stderr).not.toContain('not stored');
  expect(place.sl(['remember', 'Use -D']).stderr).toMatch(/not stored[^]*Use -d/);
  place.sl(`memory delete ${first.id}`);
  expect(place.json(['remember', 'Use -D']).content).toBe('Use -D');
  expect(place.error(['remember', 'password=hunter2hunter2']).code).toBe('RULE_BROKEN');
  expect(place.error(['remember', ' ']).code).toBe('INVALID_INPUT');
  expect(place.json('memory list --status observed,promoted --limit 0')).toMatchObject([{ content: 'Use -D' }]);
});

test.each([
  ['Short words', 'Short words'],
  ['Short words…', 'Short words, and then many more'],
  ['Another title', 'Short words'],
])('an entry titled %j says %j once', (title, content) => {
  const text = renderEntry({ id: 'M-1', title, content, score: 7, recurrence_count: 1 });
  expect([text.match(/Short words/g)?.length, text.includes(content)]).toEqual([1, true]);
});
