import { expect, test } from 'vitest';
import { bookkeepingPath, DEFINITIONS } from '../../../../sync/records/bookkeeping.js';
import { replacesLaterEdit, resolveConflict } from '../../../../sync/records/conflicts/resolve.js';
import { uniqueConflicts } from '../../../../sync/records/conflicts/unique-rows.js';
import { Draft } from '../../../../sync/records/draft.js';
import { idsOf } from '../../../support/records.js';
import { recordsIn, RUNS, treeOf, written } from '../trees.js';

const RULES = { id: 'runs', unique: [['name'], ['name', 'day']] };
const run = (id, name = 'x', fields = {}) => ({ id, name, day: 1, ...fields });
const [A, B, C] = ['a', 'b', 'c'].map((id) => run(id));
const runs = (rows, hasRules = true) =>
  treeOf([], { [RUNS]: rows, [bookkeepingPath(DEFINITIONS)]: hasRules ? [RULES] : [] });

/** Of a merge that adds our rows and our rules to theirs. */
function conflictsOf(ours, theirs, strategy = 'newest') {
  const draft = new Draft(theirs);
  for (const table of ['runs', DEFINITIONS])
    for (const placed of ours.rows(table)) draft.set(table, placed.row.id, placed);
  return uniqueConflicts({ ours, theirs, strategy }, draft);
}

test.each([
  ['a row of each side', runs([A]), runs([B]), ['a b']],
  ['two of our rows and one of theirs, under their rule', runs([A, C], false), runs([B]), ['a b', 'c b']],
  ['two of their rows, under our new rule', runs([]), runs([A, B], false), ['b a']],
  ['rows with other values', runs([A]), runs([run('b', 'y')]), []],
  ['rows with no value', runs([run('a', null)]), runs([run('b', null)]), []],
  ['true and 1', runs([run('a', true)]), runs([run('b', 1)]), ['a b']],
  ['a pair that broke the rule before', runs([run('c', 'y')]), runs([A, B]), []],
  ['rows under no rule', runs([A], false), runs([B], false), []],
  ['no rows', runs([]), runs([], false), []],
])('a merge of %s has one conflict for each new pair', (_, ours, theirs, pairs) =>
  expect(conflictsOf(ours, theirs).map((conflict) => `${conflict.ours.id} ${conflict.theirs.id}`)).toEqual(pairs),
);

test('the conflict waits only under the manual strategy', () => {
  expect(['manual', 'theirs'].map((strategy) => conflictsOf(runs([A]), runs([B]), strategy)[0].kept)).toEqual([
    null,
    'ours',
  ]);
});

test.each([
  // The rows now, the choice, the rows that are left, and whether that undoes a later change.
  [[A, B], 'ours', ['a'], false],
  [[A, B], 'theirs', ['b'], false],
  [[A, B], 'keep', ['a', 'b'], false],
  [[A, run('b', 'y')], 'ours', ['a'], true],
  [[run('a', 'y'), B], 'ours', ['a'], true],
  [[run('a', 'y')], 'ours', ['a'], false],
  [[B], 'ours', ['a'], true],
])('with the rows %j, choosing %s leaves %j', (rows, side, left, undoes) => {
  const conflict = { ...conflictsOf(runs([A]), runs([B]))[0], id: 'C-1' };
  const tree = written(runs(rows), (draft) => resolveConflict(draft, conflict, side, 'kim'));
  expect([idsOf(recordsIn(tree, 'runs')), replacesLaterEdit(runs(rows), conflict, side)]).toEqual([left, undoes]);
});
