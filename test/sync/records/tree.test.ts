import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { MAX_FILE_BYTES } from '../../../merge/codec/limits.js';
import { Cache } from '../../../sync/disk/cache.js';
import { bookkeepingPath, CONFLICTS, ownFilePath, TAGS, WHOLE_CONFLICTS } from '../../../sync/records/bookkeeping.js';
import { isKnownFormat } from '../../../sync/records/format.js';
import { findByFormerId } from '../../../sync/records/former-ids.js';
import { pickById } from '../../../sync/records/pick.js';
import { rowsMentioningAny } from '../../../sync/records/tree.js';
import { FILE, id, issue, issues, toJsonl } from '../../support/records.js';
import { Sandbox } from '../../support/sandbox.js';
import { emptyTree, OTHER_FILE, recordsIn, RUNS, treeOf, withFiles } from './trees.js';

const idsIn = (rows) => rows.map(({ row }) => row.id);

test.each([
  [FILE, 'issues'],
  [bookkeepingPath(TAGS), TAGS],
  [ownFilePath(CONFLICTS, 'C-0123456789'), CONFLICTS],
  [ownFilePath(WHOLE_CONFLICTS, '../../any id'), WHOLE_CONFLICTS],
  [ownFilePath(TAGS, 'C-0123456789'), undefined],
  [bookkeepingPath('ledger/newer'), undefined],
  ['README.md', undefined],
])('the path %s belongs to the table %s', (path, table) => expect(emptyTree().tableAt(path)).toBe(table));

test("a table's rows come in the order of its paths, and then of their lines", () => {
  const tree = withFiles(emptyTree(), { [OTHER_FILE]: [issue(1)], [RUNS]: [], [FILE]: [issue(3), issue(2)], x: '' });
  expect([tree.tables, recordsIn(tree)]).toEqual([['runs', 'issues'], [3, 2, 1].map((number) => issue(number))]);
});

test.each([
  ['small', 10],
  ['large', 400],
])('each record is found in its %s file, by a search at first and then by an index', (_, count) => {
  const mentioning = issue(0, { notes: `see ${id(count + 1)} and ${id(9999)}` });
  const tree = treeOf([mentioning, ...issues(count)], { [OTHER_FILE]: issues(count, count + 1) });
  const pathOf = (number) => tree.find('issues', id(number))?.path;
  const numbers = [count + 1, 9999, 1, count, 2, 3, 4, 5, 2 * count, 9999];
  expect(numbers.map(pathOf)).toEqual([OTHER_FILE, undefined, ...Array(6).fill(FILE), OTHER_FILE, undefined]);
});

test.each([0, 400])('an id that is spelled with an escape is found beside %i other records', (count) => {
  const tree = treeOf(`{"id":"\\u0053L-x"}\n${toJsonl(issues(count))}`, { [OTHER_FILE]: [] });
  expect(tree.find('issues', 'SL-x')?.path).toBe(FILE);
});

test('an id that is in two files is found in the nearer one, else in the first', () => {
  const tree = treeOf([{ id: 'a "b"' }], { [OTHER_FILE]: [{ id: 'a "b"' }] });
  expect([OTHER_FILE, undefined].map((near) => tree.find('issues', 'a "b"', near).path)).toEqual([OTHER_FILE, FILE]);
});

test('the rows that mention a text are found, and all rows where JSON might escape it', () => {
  const tree = treeOf([issue(1), issue(2, { parentId: id(1) })], { [OTHER_FILE]: [issue(3)] });
  expect(idsIn(tree.rowsMentioning('issues', id(1)))).toEqual([id(1), id(2)]);
  expect(tree.rowsMentioning('issues', 'a "b"')).toHaveLength(3);
  expect(idsIn(rowsMentioningAny(tree, 'issues', [id(1), id(2)]))).toEqual([id(1), id(2)]);
  expect(rowsMentioningAny(tree, 'issues', [4, 5, 6, 7, 8, 9, 10].map(id))).toHaveLength(3);
});

test.each([
  [{ mode: '120000' }, 'symbolic link'],
  [{ mode: '160000' }, 'submodule'],
  [{ size: MAX_FILE_BYTES + 1 }, '256 MiB'],
])('an entry with %j is never read', (odd, reason) => {
  const sound = treeOf(issues(1));
  const tree = sound.with([[FILE, { ...sound.entries.get(FILE), ...odd }]]);
  expect([tree.bytes(FILE), recordsIn(tree), tree.scan('issues').mayHold(FILE, id(1))]).toEqual([undefined, [], false]);
  expect(tree.file(FILE).badLines).toMatchObject([{ line: 0, reason: expect.stringContaining(reason) }]);
});

test.each([
  ['a', ['a', 'ab']],
  ['a/b/c/d', ['a/b/c/d', 'a/e', 'ab']],
  ['a/f', ['a/b/c', 'a/e', 'a/f', 'ab']],
])('a new file %s replaces what is in its way, as in git', (path, left) => {
  const tree = withFiles(emptyTree(), { 'a/b/c': '', 'a/e': '', ab: '' });
  expect(new Set(withFiles(tree, { [path]: '' }).entries.keys())).toEqual(new Set(left));
});

test('a path has changed if its content, its mode or its presence has', () => {
  const tree = withFiles(emptyTree(), { same: '1', edited: '1', gone: '1', mode: '1' });
  const later = withFiles(tree, { same: '1', edited: '2', gone: undefined, added: '1' });
  const changed = tree.changedPaths(later.with([['mode', { ...tree.entries.get('mode'), mode: '100755' }]]));
  expect(changed).toEqual(['edited', 'gone', 'mode', 'added']);
});

test('a scan gives the rows at some offsets, but no broken one', () => {
  const first = toJsonl([issue(1)]);
  const broken = '{"id":"x",tru}\n';
  const scan = treeOf(`${first}${broken}${JSON.stringify(issue(2))}`).scan('issues');
  const starts = [0, first.length, first.length + broken.length];
  expect(idsIn([...scan.rowsAt(FILE, starts).values()])).toEqual([id(1), id(2)]);
  expect(scan.rowsAt(OTHER_FILE, starts).size).toBe(0);
});

test('an extract of a large file is made once for each content, and a small file has none saved', () => {
  const { home } = new Sandbox();
  let runs = 0;
  const extractor = { name: 'size1', extract: (bytes) => (runs++, Buffer.from(String(bytes.length))) };
  const isRightFor = (records) => {
    const empty = emptyTree(new Cache(home.dir));
    const { unwritten, ...entry } = empty.blobs.add(Buffer.from(toJsonl(records)));
    empty.blobs.remember(entry.oid, unwritten);
    const tree = empty.with([[FILE, entry]]);
    const [{ bytes }] = tree.scan('issues').extracts(extractor);
    return Number(bytes) === entry.size;
  };
  expect([isRightFor(issues(1)), home.has('extracts')]).toEqual([true, false]);
  expect([400, 400, 401, 401].map((count) => isRightFor(issues(count)))).toEqual([true, true, true, true]);
  expect([runs, readdirSync(home.path('extracts')).length]).toEqual([3, 1]);
});

test('the blobs in memory stay within their budget, and the one used last stays longest', () => {
  const { blobs } = emptyTree();
  const entries = [1, 2, 3, 4].map((fill) => blobs.add(Buffer.alloc(6 * 2 ** 20, fill)));
  for (const index of [0, 1, 2, 0, 3]) blobs.bytes(entries[index]);
  expect(entries.map(({ oid }) => blobs.cached(oid) !== undefined)).toEqual([true, false, true, true]);
});

test.each([
  ['{"format_version":1}', true],
  ['{ "other": 2, "format_version" : 1 }', true],
  ['{"format_version":0}', false],
  ['{}', false],
])('the marker %s is of a known format: %s', (marker, isKnown) =>
  expect(isKnownFormat(Buffer.from(marker), 'branch')).toBe(isKnown),
);

test('a newer format is refused, and no marker is no format', () => {
  expect(() => isKnownFormat(Buffer.from('{"format_version":2}'), 'branch')).toThrow('format version 2');
  expect(isKnownFormat(undefined, 'branch')).toBe(false);
});

test.each([
  ['bd-1a2', id(2)],
  ['BD-1a2', undefined],
  ['bd-1a', undefined],
])('the former id %s names %s', (wanted, found) => {
  const tree = treeOf([issue(1, { title: 'bd-1a2' }), issue(2, { beads_migration: { original_id: 'bd-1a2' } })]);
  expect(findByFormerId(tree, 'issues', wanted)?.row.id).toBe(found);
});

test.each([
  ['SL-ab', 'SL-ab'],
  ['sl-ABC', 'SL-abc1'],
  [' c ', 'SL-cd'],
  ['SL-', undefined],
  ['', undefined],
  ['b', undefined],
])('%j picks %s', (wanted, picked) => {
  expect(pickById(wanted, [{ id: 'SL-abc1' }, { id: 'SL-ab' }, { id: 'SL-cd' }])?.id).toBe(picked);
});

test('a prefix of many ids is refused with the first of them', () => {
  expect(() => pickById('000', issues(2))).toThrow(`it matches ${id(1)}, ${id(2)}.`);
  expect(() => pickById('000', issues(10))).toThrow(`${id(8)} and 2 more.`);
});
