import { expect, test } from 'vitest';
import { bookkeepingPath, CONFLICTS, ownFilePath, WHOLE_CONFLICTS } from '../../../../sync/records/bookkeeping.js';
import { keptSide, valueAt } from '../../../../sync/records/conflicts/conflict-values.js';
import {
  bytesAsText,
  listConflicts,
  putConflict,
  storeConflict,
  storeConflictOnce,
  unreviewedConflicts,
  waitingConflicts,
  wholeConflict,
} from '../../../../sync/records/conflicts/conflicts.js';
import { NO_BASE, withNoBaseFor, withoutStandIn } from '../../../../sync/records/conflicts/no-base.js';
import { resolveConflict } from '../../../../sync/records/conflicts/resolve.js';
import { Draft } from '../../../../sync/records/draft.js';
import { ISSUES } from '../../../support/lines.js';
import { FILE, id, idsOf, issue, issues, time } from '../../../support/records.js';
import { recordIn, treeOf, withFiles, written } from '../trees.js';

const MB = 2 ** 20;
const PATH = bookkeepingPath(CONFLICTS);
const START = treeOf(issues(1));
const conflict = (fields = {}) => ({
  table: 'issues',
  record_id: id(1),
  field: 'x',
  path: ['x'],
  kind: 'value',
  base: 1,
  ours: 2,
  theirs: 3,
  kept: 'theirs',
  file: FILE,
  ...fields,
});
const storing = (...conflicts) => written(START, (draft) => conflicts.map((one) => storeConflict(draft, one)), time(7));

test.each([
  [{ kept: 'ours', ours_by: 'kim', file: 'elsewhere' }, 1],
  [{ ours: 4 }, 2],
  [{ base: null }, 2],
  [{ record_id: id(2) }, 2],
  [{ path: ['y'] }, 2],
])('a conflict and one with %j make %i rows', (fields, rows) =>
  expect(listConflicts(storing(conflict(), conflict(fields)))).toHaveLength(rows),
);

test('a stored conflict has the id that every clone and version gives it', () => {
  const [{ id: name, ...rest }] = listConflicts(storing(conflict()));
  expect(rest).toEqual({ ...conflict(), ours_by: null, theirs_by: null, created_at: time(7) });
  expect(name).toBe('C-5ef7536cb8');
});

test('a finding that is stored once does not come back after it is resolved', () => {
  const draft = new Draft(START);
  const [stored] = storeConflictOnce(draft, conflict());
  resolveConflict(draft, stored, 'keep', 'kim');
  expect([storeConflictOnce(draft, conflict()), unreviewedConflicts(draft.toTree())]).toEqual([[], []]);
});

test('a conflict waits while no side is kept, and is unreviewed until it is resolved', () => {
  const rows = [
    { id: 'waits', kept: null },
    { id: 'settled', kept: 'ours' },
    { id: 'done', kept: null, resolved_at: time(1) },
  ];
  const tree = withFiles(START, { [PATH]: rows });
  expect([waitingConflicts(tree), unreviewedConflicts(tree)].map(idsOf)).toEqual([['waits'], ['waits', 'settled']]);
  expect(waitingConflicts(storing(conflict()))).toEqual([]);
});

test('a row that was added by hand reads as a conflict', () => {
  const row = {
    id: 'x',
    record_id: 5,
    path: 'x',
    kept: 'both',
    newer: 1,
    companions: { ours: 1 },
    resolved_at: false,
    own: 1,
  };
  expect(listConflicts(withFiles(START, { [PATH]: [row] }))).toEqual([
    {
      id: 'x',
      table: '',
      record_id: '5',
      field: null,
      path: [],
      kind: 'value',
      base: null,
      ours: null,
      theirs: null,
      kept: 'theirs',
      ours_by: null,
      theirs_by: null,
      file: '',
      created_at: '',
      own: 1,
    },
  ]);
});

const nested = (depth) => JSON.parse(`${'['.repeat(depth)}1${']'.repeat(depth)}`);
const TOO_DEEP = conflict({ theirs: nested(100) });

test.each([
  ['too long together', () => conflict({ ours: 'o'.repeat(7 * MB), theirs: 't'.repeat(7 * MB) }), true],
  ['too deep on the side that stands', () => TOO_DEEP, true],
  ['too deep on the side that lost', () => conflict({ ours: nested(100) }), false],
])('values that are %s go whole into a file, and the row keeps the loser if it fits', (_, make, keepsLoser) => {
  const whole = make();
  const tree = storing(whole);
  const [row] = listConflicts(tree);
  const path = ownFilePath(WHOLE_CONFLICTS, row.id);
  expect(row).toMatchObject({ abridged: true, whole_in: path, base: null, theirs: null, record_id: id(1) });
  expect(row.ours).toBe(keepsLoser ? whole.ours : `(too large or too deep for a row; see ${path})`);
  expect(wholeConflict(tree, row)).toMatchObject(whole);
  expect(wholeConflict(tree, row).abridged).toBeUndefined();
});

test.each([
  ['gone', undefined],
  ['cut short', [{ id: 'a', text: '{"ours":' }]],
  ['no object', [{ id: 'a', text: '[]' }]],
  ['too deep', [{ id: 'a', text: JSON.stringify({ ours: nested(103) }) }]],
])('a conflict whose file is %s stays abridged, and can only be kept', (_, content) => {
  const [row] = listConflicts(storing(TOO_DEEP));
  const draft = new Draft(withFiles(storing(TOO_DEEP), { [row.whole_in]: content }));
  expect(wholeConflict(draft.base, row)).toEqual(row);
  expect(() => resolveConflict(draft, row, 'ours', 'kim')).toThrow('is gone or damaged');
  expect([resolveConflict(draft, row, 'theirs', 'kim').kept, recordIn(draft, id(1))]).toEqual(['theirs', issue(1)]);
});

test('a file of over 16 MiB is not copied into a conflict, which says where to find it', () => {
  const [row] = listConflicts(storing(conflict({ file: 'big.bin', ours: 'x'.repeat(16 * MB + 1) })));
  expect([row.ours, row.abridged]).toEqual([expect.stringContaining('git log --reflog -- big.bin'), undefined]);
});

test.each([
  [63, true, true],
  [65, false, true],
  [193, false, false],
])('at %i MiB, the shared file takes a new conflict: %s; and keeps an old one: %s', (size, ...areShared) => {
  const tree = storing(conflict());
  const draft = new Draft(tree.with([[PATH, { ...tree.entries.get(PATH), size: size * MB }]]));
  const stored = [
    storeConflict(draft, conflict({ ours: 4 })),
    putConflict(draft, { ...listConflicts(tree)[0], kept: 'ours' }),
  ];
  expect(stored.map((row) => draft.find(CONFLICTS, row.id).path)).toEqual(
    stored.map((row, index) => (areShared[index] ? PATH : ownFilePath(CONFLICTS, row.id))),
  );
});

test.each([
  [{ kept: 'theirs' }, 'theirs'],
  [{ kept: null }, 'ours'],
  [{ kept: null, kind: 'cycle' }, 'theirs'],
  [{ kept: null, kind: 'delete-edit', ours: null }, 'theirs'],
  [{ kept: null, kind: 'delete-edit', theirs: null }, 'ours'],
])('with %j, the record holds %s', (fields, side) => expect(keptSide(conflict(fields))).toBe(side));

test.each([
  [['title'], 'Task 1'],
  [['definition_of_done', 'items', 'a.b', 'checked'], true],
  [['definition_of_done', 'items', 'gone', 'checked'], undefined],
  [['title', 'length'], undefined],
  [['constructor'], undefined],
])('the value at %j is %j', (path, value) => {
  const record = issue(1, { definition_of_done: { items: [{ item: 'a.b', checked: true }] } });
  expect(valueAt(ISSUES, record, path)).toBe(value);
});

test('the stand-in for an unknown base is never stored', () => {
  const base = withNoBaseFor(issue(1), ['id', 'priority']);
  expect(base).toEqual(issue(1, { priority: NO_BASE }));
  const given = [conflict({ base: NO_BASE }), conflict({ path: [], base }), conflict()];
  expect(given.map((one) => withoutStandIn(one, 'snapshot'))).toMatchObject([
    { base: null, kind: 'snapshot' },
    { base: null, kind: 'value' },
    { base: 1, kind: 'value' },
  ]);
});

test('bytes that are not text are stored in base64', () => {
  expect([Buffer.from('é'), Buffer.from([0xe9])].map(bytesAsText)).toEqual(['é', 'base64:6Q==']);
});
