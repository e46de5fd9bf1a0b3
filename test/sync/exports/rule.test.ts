import { describe, expect, test } from 'vitest';
import { mergeLine } from '../../../sync/exports/merge-line.js';
import { readLine } from '../../../sync/exports/rule.js';
import { remember } from '../../../sync/records/known-lines.js';
import { at, ISSUES, placed } from '../../support/lines.js';
import { time } from '../../support/records.js';

const NOW = new Date(time(100));
const FIRST = at(0);
const URGENT = at(1, { priority: 0 });

/** `known` is oldest first, and its last whole line is the ledger's. */
function read({ known, line, isCommitted = false, held = [], beganInExport = true, ...others }) {
  const current = known.findLast((version) => 'row' in version);
  const outside = {
    line,
    isCommitted,
    held: held ?? undefined,
    previous: isCommitted ? undefined : current,
    ...others,
  };
  const reading = readLine(outside, { current, known, beganInExport });
  const verdicts = reading.verdicts.map(({ field, outcome, isTold }) => `${field} ${outcome}${isTold ? ', told' : ''}`);
  const { result, conflicts } = mergeLine(ISSUES, outside, current, reading, { strategy: 'newest', now: NOW });
  return { verdicts: verdicts.toSorted().join('; '), result: result?.row.value, conflicts };
}

describe('a line under a known stamp', () => {
  const known = [FIRST, URGENT];
  test.each([
    ['a fresh edit', { line: at(1, { priority: 0, title: 'New' }) }, 'title edit'],
    ['a value typed back beside another', { line: at(1, { title: 'New' }) }, 'priority edit; title edit'],
    ['an old buffer', { line: at(0, { title: 'New' }) }, 'priority old, told; title edit'],
    ['a file that was stale already', { line: at(0, { title: 'New' }), previous: FIRST }, 'priority old; title edit'],
    ['an old buffer with the same field typed', { line: at(0, { priority: 3 }) }, 'priority clash'],
    ["a value that is HEAD's, which a stash may have brought", { line: at(1), other: FIRST }, 'priority edit, told'],
  ])('%s', (_, outside, verdicts) => expect(read({ known, ...outside }).verdicts).toBe(verdicts));

  test("an editor's second save replaces its first, and is told", () => {
    const saved = at(0, { priority: 0 });
    const history = [FIRST, URGENT, remember(saved, 'file')];
    expect(read({ known: history, line: at(0, { priority: 3 }), held: [URGENT, saved, FIRST] })).toMatchObject({
      verdicts: 'priority edit, told',
      conflicts: [],
    });
  });

  test("a teammate's line under the same stamp is no earlier save of ours", () => {
    const history = [FIRST, URGENT, remember(at(0, { priority: 0 }), 'file')];
    expect(read({ known: history, line: at(0, { priority: 3 }), held: [URGENT, FIRST] }).conflicts).toMatchObject([
      { field: 'priority', base: 2, ours: 3, theirs: 0, kept: 'ours' },
    ]);
  });

  test('where an older program kept the stamp through a take-in, both versions are bases', () => {
    const history = [FIRST, at(0, { priority: 0 })];
    expect(read({ known: history, line: at(0, { title: 'New' }) }).verdicts).toBe('priority old, told; title edit');
  });

  test('labels that two writers added merge, with nothing to tell', () => {
    const outcome = read({ known: [FIRST, at(1, { labels: ['a'] })], line: at(0, { labels: ['b'] }) });
    expect([outcome.verdicts, outcome.result.labels.toSorted(), outcome.conflicts]).toEqual([
      'labels clash',
      ['a', 'b'],
      [],
    ]);
  });
});

describe('a line whose writer moved the stamp', () => {
  const known = [FIRST, URGENT];
  test.each([
    ['a fresh edit', { line: at(5, { priority: 0, title: 'New' }) }, 'title edit'],
    ['a value that comes back', { line: at(5) }, 'priority edit, told'],
    ['a time that goes back', { line: at(-5, { priority: 0, title: 'New' }) }, 'title edit, told'],
    ["an edit of HEAD's line", { line: at(5, { title: 'New' }), other: FIRST }, 'priority old, told; title edit'],
    ['an edit of a stale file', { line: at(5, { priority: 3 }), previous: FIRST }, 'priority clash, told'],
  ])('%s', (_, outside, verdicts) => expect(read({ known, ...outside }).verdicts).toBe(verdicts));

  test('a clean merge from a guessed base is told, since the writer may have removed a label', () => {
    const both = at(1, { labels: ['a', 'b'] });
    const outside = { line: at(5, { labels: ['b'] }), previous: FIRST, other: both, isCommitted: true };
    expect(read({ known: [FIRST, both], ...outside }).verdicts).toBe('labels clash, told');
  });

  test('a label that comes back beside a new one is told', () => {
    const history = [at(0, { labels: ['a'] }), at(1)];
    expect(read({ known: history, line: at(5, { labels: ['a', 'b'] }) }).verdicts).toBe('labels edit, told');
  });
});

describe('a committed line', () => {
  const known = [FIRST, URGENT, at(2, { priority: 1 })];
  test.each([
    ['that moves on to a later version', { line: URGENT, previous: FIRST }, 'priority old'],
    ['that goes back', { line: FIRST, previous: URGENT }, 'priority old, told'],
    ["from before the ledger's first version", { line: at(-5, { priority: 4 }) }, 'priority old'],
    ['from before a squash', { line: at(-5, { priority: 4 }), beganInExport: false }, 'priority old, told'],
    ['on a version that was replaced', { line: at(5, { priority: 4 }), previous: FIRST }, 'priority clash, told'],
  ])('%s', (_, outside, verdicts) => expect(read({ known, isCommitted: true, ...outside }).verdicts).toBe(verdicts));

  const saved = at(0, { priority: 0, title: 'Saved' });
  test.each([
    ['types a value back', at(0, { title: 'Saved' }), 'priority old, told'],
    ['types another', at(0, { priority: 3, title: 'Saved' }), 'priority edit, told'],
  ])("that follows the file's last save, and %s", (_, line, verdicts) => {
    const history = [FIRST, at(1, { priority: 0, title: 'Saved' }), remember(saved, 'file')];
    expect(read({ known: history, line, isCommitted: true, previous: FIRST, other: saved }).verdicts).toBe(verdicts);
  });

  test("whose base the ledger never took in does not replace a teammate's save under that stamp unseen", () => {
    const history = [FIRST, at(6, { assignee: 'one' }), remember(at(5, { assignee: 'one' }), 'file')];
    const outside = { known: history, line: at(5, { assignee: 'two' }), previous: at(5), isCommitted: true };
    expect(read(outside).conflicts).toMatchObject([{ ours: 'two', theirs: 'one' }]);
  });

  test('that clashes under an old stamp loses, since a commit may be weeks old', () => {
    const outside = { known, line: at(0, { priority: 4 }), previous: FIRST, isCommitted: true };
    expect(read(outside).conflicts).toMatchObject([{ ours: 4, theirs: 1, kept: 'theirs' }]);
  });

  test('with no stamp, that equals a version which was replaced, is told', () => {
    const [first, second, third] = [1, 2, 3].map((size) => placed({ id: 'row', size }));
    const outside = { known: [first, second, third], line: second, previous: first, isCommitted: true };
    expect(read(outside).verdicts).toBe('size old, told');
  });

  test('gets the same new stamp in every clone, whenever it is taken in', () => {
    const outside = { known: [FIRST], line: at(0, { priority: 0 }), previous: FIRST, isCommitted: true };
    expect(read(outside).result.updated_at).toMatch(/^2026-02-01T00:00:00\.001\d+Z$/);
  });
});

describe('a line with no base', () => {
  const snapshot = { known: [FIRST, URGENT], held: null, previous: undefined };
  test.each([
    ['newer', at(5, { priority: 3 }), 3],
    ['older', at(-5, { priority: 3 }), 0],
  ])('that is %s has its loser stored', (_, line, priority) => {
    expect(read({ ...snapshot, line })).toMatchObject({
      result: { priority },
      conflicts: [{ kind: 'snapshot', base: null, ours: 3, theirs: 0 }],
    });
  });

  test('that the ledger has had changes nothing, and is told', () => {
    expect(read({ ...snapshot, line: FIRST })).toEqual({ verdicts: 'priority old, told', conflicts: [] });
  });
});

test.each([
  ['kept', at(1, { priority: 3 }), NOW.toISOString()],
  ['moved forward', at(5, { priority: 3 }), time(5)],
  ['moved back', at(-5, { priority: 3 }), NOW.toISOString()],
])('an edit whose stamp was %s gives the record one that it never had', (_, line, stamp) => {
  expect(read({ known: [FIRST, URGENT], line }).result.updated_at).toBe(stamp);
});
