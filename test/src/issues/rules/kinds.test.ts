import { expect, test } from 'vitest';
import { findFaults } from '../../../../src/issues/rules/fields.js';
import { cleanValue } from '../../../../src/issues/rules/kinds.js';
import { fieldNamed, flagName, SETTABLE_FIELDS } from '../../../../src/model/issue-fields.js';
import { issue } from '../../../support/records.js';

const TICKED = { item: 'tests', checked: true };
const CONTEXT = {
  issue: issue(1, { labels: ['a, b'], definition_of_done: { items: [TICKED] } }),
  actor: () => 'Ann',
  idOf: (typed) => `SL-${typed}000`,
};
const clean = (field, typed) => cleanValue(fieldNamed(field) ?? { name: 'new', ...field }, typed, CONTEXT as never);

test.each([
  ['title', '  Fix it ', 'Fix it'],
  ['title', ' ', ''],
  ['issue_type', ' Bug', 'bug'],
  ['status', 'In-Progress', 'in_progress'],
  ['priority', 'P0', 0],
  ['priority', '3', 3],
  ['priority', 5, 5],
  ['assignee', 'bob ', 'bob'],
  ['assignee', ' @Me', 'Ann'],
  ['assignee', ' ', undefined],
  ['labels', 'ui, auth,,ui', ['ui', 'auth']],
  ['labels', ['a, b', 'c,d', ' c'], ['a, b', 'c', 'd']],
  ['labels', [], undefined],
  ['parentId', 'abc', 'SL-abc000'],
  ['parentId', '', undefined],
  ['notes', '  indented\n', '  indented\n'],
  ['notes', '', undefined],
  ['definition_of_done', [' docs', 'tests', ''], { items: [{ item: 'docs', checked: false }, TICKED] }],
  ['definition_of_done', [], undefined],
  ['assignee', 7, 7],
  ['due_at', ' ', undefined],
  ['estimated_minutes', '1h30m', 90],
  ['estimated_minutes', '90s', 2],
  ['estimated_minutes', '45', 45],
  ['estimated_minutes', 0, 0],
  ['estimated_minutes', '', undefined],
  ['external_ref', ' OPS-1 ', 'OPS-1'],
  [{ kind: 'line' }, ' 1.2 ', '1.2'],
  [{ kind: 'time' }, '2026-03-01 09:00:00+0100', '2026-03-01T09:00:00+01:00'],
  [{ kind: 'choice', choices: ['small'] }, '', undefined],
])('%j typed as %j is stored as %j', (field, typed, stored) => {
  expect(clean(field, typed)).toEqual(stored);
});

test.each([
  ['issue_type', 'story'],
  ['issue_type', ''],
  ['priority', 6],
  ['priority', 1.5],
  ['priority', ''],
  ['due_at', 'soon'],
  ['due_at', '2027-02-30T09:00:00Z'],
  ['estimated_minutes', -5],
  ['estimated_minutes', '2 sprints'],
])('%s refuses %j', (field, typed) => {
  expect(() => clean(field, typed)).toThrow(expect.objectContaining({ code: 'INVALID_INPUT', details: { field } }));
});

test.each([
  [{ id: 'bd-1' }, 'id must be SL-'],
  [{ title: undefined }, 'title must be 1 to 200 bytes of text; it is missing'],
  [{ status: null }, 'status must be one of'],
  [{ priority: '1' }, 'priority must be a whole number'],
  [{ assignee: 7 }, 'assignee must be text'],
  [{ labels: 'x' }, 'labels must be a list'],
  [{ blocks: [1] }, 'blocks must be a list'],
  [{ spec_context: 'x' }, 'spec_context must be a name'],
  [{ closed_at: '2026-03-01' }, 'closed_at must be a time'],
  [{ definition_of_done: [] }, 'definition_of_done must be an object'],
  [{ beads_migration: { original_id: 1 } }, 'beads_migration must be an object'],
])('a record with %j breaks one rule', (fields, fault) => {
  expect(findFaults(issue(1, fields))).toEqual([expect.stringContaining(fault)]);
});

test("an optional field may be null, and other trackers' fields may hold anything", () => {
  expect(
    findFaults(issue(1, { priority: null, notes: null, external_ref: 7, due_at: 7, comments: 'x', own: {} })),
  ).toEqual([]);
});

test.each(SETTABLE_FIELDS)("the flag of $name is its input's name", (field) => {
  expect(field.flag[0]).toContain(`--${flagName(field)} <`);
});
