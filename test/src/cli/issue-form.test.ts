import { expect, test } from 'vitest';
import { changesIn, toForm } from '../../../src/cli/issue-form.js';
import { issue } from '../../support/records.js';

const NOW = new Date(2026, 2, 1, 12);
const SEEN = issue(1, {
  description: '# Heading\n=== Notes ===\n\\=== Design ===\nTitle: not this',
  notes: '  indented\n\n',
  labels: ['a,b'],
  estimated_minutes: 90,
  external_ref: { jira: 7 },
  definition_of_done: { items: [{ item: 'tests', checked: false, owner: 'qa' }] },
}) as never;

test.each([
  ['nothing', '', '', {}],
  ['line ends', /\n/g, '\r\n', {}],
  ['an emptied file', /[^]*/, '', {}],
  ['a priority', 'Priority: 2', 'priority: P0', { priority: 'P0' }],
  ['a title with a colon', 'Task 1', 'Fix: it', { title: 'Fix: it' }],
  ['a due date with a time', 'Due: ', 'Due: 2027-03-01 09:00', { due_at: '2027-03-01 09:00' }],
  ['an estimate', ': 1h30m', ': 2h', { estimated_minutes: '2h' }],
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
