import { expect, test } from 'vitest';
import { mergeRecord } from '../../../merge/record.js';
import { findRecordBase } from '../../../sync/combine/record-base.js';
import { remember } from '../../../sync/records/known-lines.js';
import { at, ISSUES, placed } from '../../support/lines.js';

const BASE = at(0);
const LINE = at(1, { priority: 0, labels: ['x'] });

const byCommand = (after) => ({ after, taken: [], isCopy: false, isSquash: false });
const fromGit = (after, line = after) => ({ after, taken: [remember(line, 'git')], isCopy: true, isSquash: false });
const squash = (after, ...lines) => ({
  after,
  taken: lines.map((line) => remember(line, 'replay')),
  isCopy: true,
  isSquash: true,
});

function merged(ours, theirs, areOursPrivate = false) {
  const linked = (versions) =>
    versions.map((version, index) => ({ before: versions[index - 1]?.after ?? BASE, ...version }));
  const tips = { ours: ours.at(-1).after, theirs: theirs.at(-1).after };
  const past = { ours: linked(ours), theirs: linked(theirs) };
  const base = findRecordBase(ISSUES, { base: BASE, ...tips, past, areOursPrivate });
  const { result, conflicts } = mergeRecord(ISSUES, { base, ...tips }, 'newest');
  const { priority, labels = [] } = result.row.value;
  return [priority, labels.toSorted().join(), conflicts.map(({ field }) => String(field)).toSorted()];
}

test.each([
  ['both took in, and they undid', [fromGit(LINE)], [fromGit(LINE), byCommand(at(2))], [2, '', []]],
  ['they made, we took in, and they undid', [fromGit(LINE)], [byCommand(LINE), byCommand(at(2))], [2, '', []]],
  [
    'we took in beside a label of ours, and they undid',
    [byCommand(at(1, { labels: ['y'] })), fromGit(at(2, { priority: 0, labels: ['x', 'y'] }), LINE)],
    [byCommand(LINE), byCommand(at(3))],
    [2, 'y', []],
  ],
  [
    'they have had in another line, and replaced',
    [fromGit(at(1, { priority: 0, title: 'Other' }))],
    [byCommand(at(2, { priority: 0 })), byCommand(at(3))],
    [2, '', ['priority']],
  ],
  [
    'two commands made apart, of which one was undone',
    [byCommand(at(1, { priority: 0 }))],
    [byCommand(at(2, { priority: 0 })), byCommand(at(3))],
    [0, '', []],
  ],
  ['we made, and they set aside', [byCommand(LINE)], [fromGit(at(2, { title: 'Other' }), LINE)], [0, 'x', []]],
  [
    'we took in, and they set aside from our next export',
    [fromGit(at(2, { priority: 0, title: 'Other' }), at(1, { priority: 0 }))],
    [fromGit(at(3, { title: 'Other' }), at(2, { priority: 0, title: 'Other' }))],
    [0, '', []],
  ],
  [
    'our squash has beside a line that it took in',
    [{ ...fromGit(at(2, { priority: 0, labels: ['x'] }), at(1, { labels: ['x'] })), isSquash: true }],
    [byCommand(at(1, { labels: ['x'] }))],
    [0, 'x', []],
  ],
  [
    'a later squash lacks',
    [byCommand(at(1, { priority: 0 }))],
    [squash(at(2, { title: 'Other' }))],
    [2, '', ['priority']],
  ],
  ['a squash has had, and undone', [byCommand(LINE)], [squash(at(2), LINE)], [2, '', ['labels', 'priority']]],
  [
    'a squash has had, and replaced',
    [byCommand(LINE)],
    [squash(at(2, { priority: 3, labels: ['x'] }), LINE)],
    [3, 'x', ['priority']],
  ],
])('a change that %s', (_, ours, theirs, outcome) => expect(merged(ours, theirs)).toEqual(outcome));

test.each([
  ['made by a command', byCommand, [0, '', []]],
  ['taken from a commit of the code', fromGit, [2, '', ['priority']]],
])('an unpublished change that a later squash lacks, %s', (_, make, outcome) =>
  expect(merged([make(at(1, { priority: 0 }))], [squash(at(2, { title: 'Other' }))], true)).toEqual(outcome),
);

test('with no stamps, a squash that equals an old version may still have undone the change after it', () => {
  const [first, second] = [2, 3].map((size) => placed({ id: 'row', size }));
  const ours = [byCommand(first), { before: first, ...byCommand(second) }];
  const tips = { ours: second, theirs: first };
  const base = findRecordBase(ISSUES, { base: undefined, ...tips, past: { ours, theirs: [squash(first)] } });
  expect(mergeRecord(ISSUES, { base, ...tips }, 'newest').conflicts).toMatchObject([{ field: 'size' }]);
});

test('a line of text that a squash has copied beside another is not doubled', () => {
  const [ours, theirs] = [at(1, { notes: 'shared' }), at(2, { notes: 'shared\nmore' })];
  const past = { ours: [byCommand(ours)], theirs: [{ ...squash(theirs), isSquash: false }] };
  const base = findRecordBase(ISSUES, { base: BASE, ours, theirs, past });
  expect(base.row.value.notes).toBe('shared');
  expect(mergeRecord(ISSUES, { base, ours, theirs }, 'newest').result.row.value.notes).toBe('shared\nmore');
});

test('a line of text that a replay has copied onto a later version is not doubled', () => {
  const [line, ours, theirs] = [at(1, { notes: 'a' }), at(4, { notes: 'a\nb' }), at(2, { notes: 'a\nc' })];
  const replayed = { before: at(3, { notes: 'b' }), ...byCommand(ours), taken: [remember(line, 'replay')] };
  const past = {
    ours: [byCommand(replayed.before), replayed],
    theirs: [byCommand(line), { before: line, ...byCommand(theirs) }],
  };
  const base = findRecordBase(ISSUES, { base: BASE, ours, theirs, past });
  expect(mergeRecord(ISSUES, { base, ours, theirs }, 'newest').result.row.value.notes).toBe('a\nc\nb');
});

test('an old version that a merge has brought to both sides does not take the base back', () => {
  const [base, removed] = [at(5, { labels: ['x'] }), at(6)];
  const past = { ours: [byCommand(BASE)], theirs: [{ before: base, ...byCommand(removed) }, byCommand(BASE)] };
  expect(findRecordBase(ISSUES, { base, ours: base, theirs: removed, past })).toBe(base);
});

test('a version from beside the base adds its change to it, and takes nothing away', () => {
  const [base, beside] = [at(5, { labels: ['x'] }), { before: BASE, ...byCommand(at(6, { labels: ['y'] })) }];
  const sides = { base, ours: at(7, { labels: ['x', 'y'] }), theirs: beside.after };
  const found = findRecordBase(ISSUES, { ...sides, past: { ours: [beside], theirs: [beside] } });
  expect(found.row.value.labels.toSorted()).toEqual(['x', 'y']);
});

test.each(['ours', 'theirs'])('a label that %s only got after taking in our line was not added again', (taker) => {
  const [base, line] = [at(5, { labels: ['x'] }), at(6, { priority: 0 })];
  const joined = at(7, { priority: 0, labels: ['x'] });
  const writer = taker === 'ours' ? 'theirs' : 'ours';
  const past = {
    [writer]: [{ before: base, ...byCommand(line) }],
    [taker]: [
      { before: BASE, ...fromGit(line) },
      { before: joined, ...byCommand(joined) },
    ],
  };
  const tips = { [writer]: line, [taker]: joined };
  const merge = mergeRecord(ISSUES, { base: findRecordBase(ISSUES, { base, ...tips, past }), ...tips }, 'newest');
  expect(merge.result.row.value.labels ?? []).toEqual([]);
});

test.each([
  ['one of theirs, is theirs', [4], []],
  ['one of ours, may have been typed here', [3, 4], ['size']],
])('with no stamps, a committed line that replaces %s', (_, sizes, conflicts) => {
  const sized = (size) => placed({ id: 'row', size });
  const pastOf = (versions, make) =>
    versions.map((size, index) => ({ before: sized(versions[index - 1] ?? 2), ...make(sized(size)) }));
  const past = { ours: pastOf(sizes, fromGit), theirs: pastOf([5, 4, 1], byCommand) };
  const tips = { ours: sized(4), theirs: sized(1) };
  const base = findRecordBase(ISSUES, { base: sized(2), ...tips, past });
  expect(mergeRecord(ISSUES, { base, ...tips }, 'newest').conflicts.map(({ field }) => field)).toEqual(conflicts);
});
