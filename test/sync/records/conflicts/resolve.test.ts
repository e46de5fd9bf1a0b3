import { expect, test } from 'vitest';
import { mergeRecord } from '../../../../merge/record.js';
import { listConflicts, storeConflict, unreviewedConflicts } from '../../../../sync/records/conflicts/conflicts.js';
import { isEditedSince } from '../../../../sync/records/conflicts/edited-since.js';
import { replacesLaterEdit, resolveConflict, settleWaiting } from '../../../../sync/records/conflicts/resolve.js';
import { Draft } from '../../../../sync/records/draft.js';
import { at, ISSUES } from '../../../support/lines.js';
import { FILE, id, issue, time } from '../../../support/records.js';
import { linkedIssues, linksOf, OTHER_FILE, recordIn, treeOf, written } from '../trees.js';

const checklist = (...items) => ({ definition_of_done: { items } });
const CLOSED = { status: 'closed', closed_at: time(1), close_reason: 'done' };

// The base, ours and theirs, which is the newer. `null` is a deletion.
const CASES = {
  value: [{}, { priority: 0 }, { priority: 1 }],
  removal: [{ assignee: 'a' }, {}, { assignee: 'b' }],
  text: [{ notes: 'a\nb\nc' }, { notes: 'ours\nb\nC' }, { notes: 'theirs\nb\nc' }],
  status: [{}, CLOSED, { status: 'in_progress' }],
  item: [1, 2, 3].map((by) => checklist({ item: 'A', by }, { item: 'B' })),
  'removed item': [
    checklist({ item: 'A' }, { item: 'B' }),
    checklist({ item: 'B' }),
    checklist({ item: 'A', by: 1 }, { item: 'B' }),
  ],
  spec: [{}, { spec_context: '002-other' }, { spec_context: '003-third' }],
  deletion: [{}, null, { priority: 1 }],
};

/** The tree after the merge and a later edit, with the one conflict that the merge stored. */
function merged(name, later?, strategy = 'newest') {
  const [base, ours, theirs] = CASES[name].map((fields, second) => (fields ? at(second, fields) : undefined));
  const { result, conflicts } = mergeRecord(ISSUES, { base, ours, theirs }, strategy);
  expect(conflicts).toHaveLength(1);
  const record = later ? { ...result.row.value, updated_at: time(5), ...later } : result.row.value;
  return withConflict(treeOf(later === null ? [] : [record]), conflicts[0]);
}

function withConflict(start, conflict) {
  const tree = written(start, (draft) => storeConflict(draft, conflict));
  return { tree, conflict: listConflicts(tree)[0] };
}

function resolved({ tree, conflict }, resolution) {
  return written(tree, (draft) => resolveConflict(draft, conflict, resolution, 'kim'), time(9));
}

const contentOf = (tree) => recordIn(tree, id(1)) && { ...recordIn(tree, id(1)), updated_at: time(0) };

test.each([
  ['value', 'ours', { priority: 0 }, 'ours'],
  ['value', 'theirs', { priority: 1 }, 'theirs'],
  ['value', 'keep', { priority: 1 }, 'theirs'],
  ['value', { value: 4 }, { priority: 4 }, 'theirs'],
  ['removal', 'ours', {}, 'ours'],
  ['text', 'ours', { notes: 'ours\nb\nC' }, 'ours'],
  ['text', 'theirs', { notes: 'theirs\nb\nC' }, 'theirs'],
  ['text', { value: 'both' }, { notes: 'both' }, 'theirs'],
  ['status', 'ours', CLOSED, 'ours'],
  ['status', 'theirs', { status: 'in_progress' }, 'theirs'],
  ['item', 'ours', CASES.item[1], 'ours'],
  ['removed item', 'ours', checklist({ item: 'B' }), 'ours'],
  ['deletion', 'ours', null, 'ours'],
  ['deletion', 'theirs', { priority: 1 }, 'theirs'],
  ['deletion', { value: issue(1, { priority: 4 }) }, { priority: 4 }, 'theirs'],
])('a conflict of the kind "%s" that is resolved with %j leaves %j', (name, resolution, fields, kept) => {
  const state = merged(name);
  expect([
    isEditedSince(state.tree, state.conflict),
    replacesLaterEdit(state.tree, state.conflict, resolution),
  ]).toEqual([false, false]);
  const tree = resolved(state, resolution);
  expect(contentOf(tree)).toEqual(fields ? issue(1, fields) : undefined);
  expect(listConflicts(tree)).toEqual([{ ...state.conflict, kept, resolved_at: time(9), resolved_by: 'kim' }]);
});

test('choosing another spec moves the record to its file', () => {
  expect(resolved(merged('spec'), 'ours').find('issues', id(1)).path).toBe(OTHER_FILE);
});

test.each([
  // Then whether the conflict's place was edited, and whether the decision would replace that edit.
  ['value', { title: 'Other' }, 'ours', false, false],
  ['value', { priority: 3 }, 'ours', true, true],
  ['value', { priority: 3 }, 'theirs', true, true],
  ['value', { priority: 3 }, 'keep', true, false],
  ['value', { priority: 3 }, { value: 4 }, true, true],
  ['value', { priority: 0 }, 'ours', true, false],
  ['text', { notes: 'theirs\nb\nC\nmore' }, 'ours', true, false],
  ['text', { notes: 'mine\nb\nC' }, 'ours', true, true],
  ['text', { notes: 'mine\nb\nC' }, 'theirs', true, true],
  ['status', { close_reason: 'since' }, 'ours', true, true],
  ['item', checklist({ item: 'A', by: 3 }, { item: 'B', by: 9 }), 'ours', false, false],
  ['deletion', { title: 'Other' }, 'ours', true, true],
  ['deletion', { title: 'Other' }, 'theirs', true, false],
  ['deletion', { related: [id(2)] }, 'ours', true, true],
  ['deletion', { related: [id(2)], updated_at: time(2) }, 'ours', false, false],
  ['deletion', null, 'ours', true, false],
  ['deletion', null, 'theirs', true, true],
])(
  'after a conflict of the kind "%s" and the edit %j, choosing %j is judged rightly',
  (name, later, resolution, ...expected) => {
    const { tree, conflict } = merged(name, later);
    expect([isEditedSince(tree, conflict), replacesLaterEdit(tree, conflict, resolution)]).toEqual(expected);
  },
);

test('lines that were added since stay when a side of a text is chosen', () => {
  expect(contentOf(resolved(merged('text', { notes: 'theirs\nb\nC\nmore' }), 'ours')).notes).toBe('ours\nb\nC\nmore');
});

test('the side that outlived a deletion can be brought back after a second one', () => {
  expect(contentOf(resolved(merged('deletion', null), 'theirs'))).toEqual(issue(1, { priority: 1 }));
});

test.each([
  ['a field of a deleted record', ['value', null], {}, 'ours', 'has been deleted since'],
  ['a text for a whole record', ['deletion'], {}, { value: 'text' }, 'is not a record with the id'],
  ['a record with another id', ['deletion'], {}, { value: issue(2) }, 'is not a record with the id'],
  ['a new id', ['value'], { path: ['id'] }, { value: id(2) }, "would change the record's id"],
  ['a side of an unknown file', ['value'], { table: 'file', file: 'notes.txt' }, 'ours', 'is no table'],
])('choosing %s is refused', (_, [name, later], fields, resolution, message) => {
  const { tree, conflict } = merged(name, later);
  expect(() => resolved({ tree, conflict: { ...conflict, ...fields } }, resolution)).toThrow(message);
});

test.each([
  ['value', undefined, 'newest', { priority: 1 }, 'theirs'],
  ['value', undefined, 'ours', { priority: 0 }, 'ours'],
  ['text', undefined, 'theirs', { notes: 'theirs\nb\nC' }, 'theirs'],
  ['value', { priority: 3 }, 'theirs', { priority: 3 }, 'ours'],
  ['value', null, 'theirs', null, 'ours'],
  ['deletion', undefined, 'ours', { priority: 1 }, 'theirs'],
])(
  'a waiting conflict of the kind "%s", edited to %j, is settled by %s as %j',
  (name, later, strategy, fields, kept) => {
    const { tree, conflict } = merged(name, later, 'manual');
    const settled = written(tree, (draft) => settleWaiting(draft, [conflict], strategy));
    expect(contentOf(settled)).toEqual(fields ? issue(1, fields) : undefined);
    expect(unreviewedConflicts(settled)).toEqual([{ ...conflict, kept }]);
  },
);

const CYCLE = {
  table: 'issues',
  record_id: id(1),
  field: 'blocked_by',
  path: ['blocked_by'],
  kind: 'cycle',
  file: FILE,
  base: null,
  ours: [id(2), id(3)],
  theirs: [id(4)],
  kept: 'theirs',
};

test.each([
  [[3, 4], false],
  [[4], false],
  [[3], true],
  [[3, 4, 5], true],
])('after a cycle was broken, the blockers %j are an edit: %s', (numbers, isEdited) =>
  expect(isEditedSince(treeOf([issue(1, { blocked_by: numbers.map(id) })]), CYCLE)).toBe(isEdited),
);

test('our side of a cycle can be chosen only once their link is gone', () => {
  const cycle = { ...CYCLE, ours: [id(2)], theirs: null };
  const state = withConflict(treeOf(linkedIssues(['1 blocks 2', '2 blocked_by 1'])), cycle);
  expect(() => resolveConflict(new Draft(state.tree), state.conflict, 'ours', 'kim')).toThrow('would make a cycle');
  expect(linksOf(resolved(withConflict(treeOf(linkedIssues([])), cycle), 'ours'))).toEqual([
    '1 blocked_by 2',
    '2 blocks 1',
  ]);
});
