import { expect, test } from 'vitest';
import { withOwnFields } from '../../../../src/issues/rules/own-fields.js';
import { issue } from '../../../support/records.js';

const change = (changes, fields = {}) => withOwnFields(issue(1, fields) as never, changes);

test('own fields are set beside ours, and an empty value removes one', () => {
  const changed = change({ set: { team: 'deck', points: 0, area: '' }, unset: ['size'] }, { area: 'bow', size: 'L' });
  expect(changed).toEqual(issue(1, { team: 'deck', points: 0 }));
});

test.each(['__proto__', 'constructor', 'toJSON', 'équipe', 'story points'])('%s is a name like any other', (name) => {
  const changed = change({ set: Object.fromEntries([[name, 'x']]) });
  expect(JSON.stringify(changed)).toContain(`"${name}":"x"`);
  expect(change({ unset: [name] }, changed)).toEqual(issue(1));
});

test.each([
  ['title', '--title'],
  ['NOTES', '--notes'],
  ['ſtatus', '--status'],
  ['type', '--type'],
  ['parent_id', '--parent'],
  ['due_at', '--due'],
  ['spec', '--spec'],
  ['Labels', '--add-label'],
  ['blocked-by', 'sl dep add'],
  ['submission', 'sl submit'],
  ['id', 'another name'],
  ['progress', 'another name'],
  ['', 'Use a word'],
  ['team ', 'Use a word'],
  ['a\nb', 'Use a word'],
])('the name %j is refused, with a hint at %s', (name, way) => {
  const refusal = expect.objectContaining({ code: 'INVALID_INPUT', hint: expect.stringContaining(way) });
  expect(() => change({ set: { [name]: 'x' } })).toThrow(refusal);
  expect(() => change({ unset: [name] })).toThrow(refusal);
});

test('a look-alike of a built-in field that came from a file can be removed', () => {
  expect(change({ unset: ['Notes'] }, { Notes: 'stray', notes: 'ours' })).toEqual(issue(1, { notes: 'ours' }));
});

test('a field cannot be both set and unset', () => {
  expect(() => change({ set: { team: 'deck' }, unset: ['team'] })).toThrow('both set and unset');
});
