import { expect, test } from 'vitest';
import { changesIn, toForm } from '../../../src/cli/issue-form.js';
import { idsClosedBy, namesIssue } from '../../../src/issues/query/code-commits.js';
import { parseUntil } from '../../../src/text/until.js';
import { issue } from '../../support/records.js';

const NOW = new Date(2026, 2, 1, 12);
const SEEN = issue(1, {
  description: '# Heading\n=== Notes ===\n\\=== Design ===\nTitle: not this',
  notes: '  indented\n\n',
  labels: ['a,b'],
  definition_of_done: { items: [{ item: 'tests', checked: false, owner: 'qa' }] },
}) as never;

test.each([
  ['nothing', '', '', {}],
  ['line ends', /\n/g, '\r\n', {}],
  ['an emptied file', /[^]*/, '', {}],
  ['a priority', 'Priority: 2', 'priority: P0', { priority: 'P0' }],
  ['a title with a colon', 'Task 1', 'Fix: it', { title: 'Fix: it' }],
  ['a cleared text', '  indented', '', { notes: '' }],
  ['a text with headings', 'not this', 'x', { description: '# Heading\n=== Notes ===\n\\=== Design ===\nTitle: x' }],
  [
    'a checklist',
    '[ ] tests',
    '[X] tests\n- docs',
    {
      definition_of_done: {
        items: [
          { item: 'tests', checked: true, owner: 'qa', verified_at: NOW.toISOString() },
          { item: 'docs', checked: false },
        ],
      },
    },
  ],
])('the form gives only what was changed: %s', (_, from, to, changes) => {
  expect(changesIn(toForm(SEEN).replace(from, to), SEEN, NOW)).toEqual(changes);
});

test.each(['Titel: x', 'Title: again', 'stray words'])('the form refuses "%s", which it would lose', (line) => {
  expect(() => changesIn(`${line}\n${toForm(SEEN)}`, SEEN)).toThrow(/not a field|twice/);
});

test.each([
  ['tomorrow', new Date(2026, 2, 2)],
  ['2027-03-01', new Date(2027, 2, 1)],
  ['2027-03-01 09:30', new Date(2027, 2, 1, 9, 30)],
  ['2027-03-01T09:30:00+02:00', new Date('2027-03-01T07:30:00Z')],
  ['+3d', new Date(2026, 2, 4, 12)],
  ['2 hours', new Date(2026, 2, 1, 14)],
])('--until %s', (text, time) => {
  expect(new Date(parseUntil(text, NOW))).toEqual(time);
});

test.each(['', 'soon', '2027-02-30', '2027-13-01', '01/02/2027', '3'])('--until refuses "%s"', (text) => {
  expect(() => parseUntil(text, NOW)).toThrow('is not a date');
});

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
