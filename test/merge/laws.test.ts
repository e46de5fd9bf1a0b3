import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { TableFile } from '../../merge/codec/table-file.js';
import { merge } from '../support/merge.js';
import { issue, time, toJsonl } from '../support/records.js';

const RUNS = { seed: 20_260_201, numRuns: Number(process.env.FUZZ_RUNS ?? 1500) };
const base = [1, 2, 3].map((number) =>
  issue(number, { labels: ['a', 'b'], notes: 'one\ntwo\nthree\nfour', meta: { x: 0, y: 0 } }),
);

const small = fc.nat(3);
const withLines = (record, change) => ({ ...record, notes: change(record.notes.split('\n')).join('\n') });
const EDITS = {
  priority: (record, at) => ({ ...record, priority: at }),
  assignee: (record, _, word) => ({ ...record, assignee: word }),
  close: (record, at) => ({ ...record, status: 'closed', closed_at: time(at) }),
  start: ({ closed_at: _, ...record }) => ({ ...record, status: 'in_progress' }),
  label: (record, _, word) => ({ ...record, labels: [...new Set([...record.labels, word])] }),
  unlabel: (record) => ({ ...record, labels: record.labels.filter((label) => label !== 'a') }),
  nested: (record, at, word) => ({ ...record, meta: { ...record.meta, [at % 2 ? 'x' : 'y']: word } }),
  rewrite: (record, at, word) =>
    withLines(record, (lines) => lines.map((line, index) => (index === at ? `${line} ${word}` : line))),
  insert: (record, at, word) =>
    withLines(record, (lines) => lines.toSpliced(at + 1, 0, `${word} ${at} of ${lines.length}`)),
  drop: (record, at) => withLines(record, (lines) => (lines.length > 2 ? lines.toSpliced(at, 1) : lines)),
};
const step = fc.record({
  kind: fc.constantFrom(...Object.keys(EDITS), 'delete', 'add'),
  target: fc.nat(2),
  at: small,
  word: fc.constantFrom('p', 'q', 'r'),
  second: small,
});
const side = fc.array(step, { maxLength: 5 }).map((steps) =>
  steps.reduce((records, { kind, target, at, word, second }) => {
    if (kind === 'delete') return records.filter((record) => record.id !== base[target].id);
    if (kind === 'add')
      return records.some((record) => record.title === `Task ${4 + at}`)
        ? records
        : [...records, issue(4 + at, { assignee: word })];
    return records.map((record) =>
      record.id === base[target].id ? { ...EDITS[kind](record, at, word), updated_at: time(1 + second) } : record,
    );
  }, base),
);
// Every law draws the same pairs from the seed.
const results = new Map();
function mergeOnce(ours, theirs) {
  const key = JSON.stringify([ours, theirs]);
  if (!results.has(key)) results.set(key, merge(base, ours, theirs));
  return results.get(key);
}

const byId = (records) => Object.fromEntries(records.map((record) => [record.id, record]));
const law = (name, check) => test(name, () => fc.assert(fc.property(side, side, check), RUNS));

law('merging with an unchanged side gives the other side', (ours) => {
  expect(merge(base, ours, base)).toMatchObject({ text: toJsonl(ours), conflicts: [] });
  expect(merge(base, base, ours)).toMatchObject({ text: toJsonl(ours), conflicts: [] });
});

law('under newest, swapping the sides gives the same records', (ours, theirs) => {
  expect(byId(mergeOnce(ours, theirs).records)).toEqual(byId(merge(base, theirs, ours).records));
});

law('merging the same change twice changes nothing', (ours, theirs) => {
  expect(merge(base, ours, ours)).toMatchObject({ text: toJsonl(ours), conflicts: [] });
  const { records } = mergeOnce(ours, theirs);
  expect(merge(base, ours, records).records).toEqual(records);
});

law('every changed value is in the result or in a conflict', (ours, theirs) => {
  const { records, conflicts } = mergeOnce(ours, theirs);
  const parts = ({ id, updated_at: _, closed_at: __, notes = '', labels = [], meta = {}, ...rest }) =>
    [
      ...Object.entries({ ...rest, ...meta }),
      ...notes.split('\n').map((line) => ['notes', line]),
      ...labels.map((label) => ['labels', label]),
    ].map(([field, value]) => JSON.stringify([id, field, value]));
  const stored = conflicts.flatMap(({ record_id: id, path, ours: first, theirs: second }) =>
    path.length > 0 ? [first, second].flatMap((value) => parts({ id, [path.at(-1)]: value } as never)) : [],
  );
  const kept = new Set([...base.flatMap(parts), ...records.flatMap(parts), ...stored]);
  expect([...ours, ...theirs].flatMap(parts).filter((part) => !kept.has(part))).toEqual([]);
});

law("a set has both sides' additions, and neither side's removals", (ours, theirs) => {
  const [before, our, their] = [base, ours, theirs].map(byId);
  for (const { id, labels } of mergeOnce(ours, theirs).records) {
    if (!before[id] || !our[id] || !their[id]) continue;
    const sides = [our[id].labels, their[id].labels];
    const isRemoved = (label) => before[id].labels.includes(label) && sides.some((list) => !list.includes(label));
    expect(new Set(labels)).toEqual(new Set(sides.flat().filter((label) => !isRemoved(label))));
  }
});

law('a deletion holds, unless the other side edited the record: then it stays, with a conflict', (ours, theirs) => {
  const { records, conflicts } = mergeOnce(ours, theirs);
  const [our, their, merged] = [ours, theirs, records].map(byId);
  const content = (record) => JSON.stringify({ ...record, updated_at: undefined });
  const expected = [];
  for (const original of base.filter(({ id }) => !our[id] || !their[id])) {
    const { id } = original;
    const survivor = our[id] ?? their[id];
    const isEdited = survivor !== undefined && content(survivor) !== content(original);
    expect(merged[id]).toEqual(isEdited ? survivor : undefined);
    if (isEdited) expected.push([id, our[id] ?? null, their[id] ?? null]);
  }
  const stored = conflicts.filter(({ kind }) => kind === 'delete-edit');
  expect(stored).toHaveLength(expected.length);
  expect(stored.map((found) => [found.record_id, found.ours, found.theirs])).toEqual(expect.arrayContaining(expected));
});

test('reading and then writing keeps the bytes', () => {
  const line = fc.tuple(
    fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 3 })),
    fc.constantFrom('', ' ', '\t'),
    fc.boolean(),
  );
  const file = fc
    .array(line)
    .map((lines) =>
      lines
        .map(
          ([fields, space, isFirst], index) =>
            `${JSON.stringify({ ...(isFirst && { id: '' }), ...fields, id: `r${index}` }).replace('{', `{${space}`)}${space}\n`,
        )
        .join(''),
    );
  fc.assert(
    fc.property(file, (text) => {
      expect(TableFile.read(Buffer.from(text)).verify().write().toString()).toBe(text);
    }),
    { ...RUNS, numRuns: 300 },
  );
});
