import { expect, test } from 'vitest';
import { rowsOf, toBlocks } from '../../../sync/records/changed-lines.js';
import { issues } from '../../support/records.js';

test('a block holds all lines of its records, in their order, and no line that is not a record', () => {
  const lineOf = (record) => Buffer.from(JSON.stringify(record));
  const before = issues(300).map((record) => lineOf({ ...record, notes: 'é'.repeat(300) }));
  const after = [...issues(299).map(lineOf), lineOf({ title: 'The id comes last', id: 'a\nb' })];
  const blocks = toBlocks({ removed: before, added: [Buffer.from('<<<<<<<'), ...after, Buffer.from('')] });
  expect(blocks.length).toBeGreaterThan(2);
  for (const block of blocks) {
    const { added, removed } = rowsOf(block);
    expect([...new Set([...added, ...removed].map((row) => row.id))]).toEqual(block[0]);
  }
  expect(blocks.flatMap((block) => rowsOf(block).added.map(({ bytes }) => String(bytes)))).toEqual(after.map(String));
  expect(blocks.flatMap((block) => rowsOf(block).removed.map(({ bytes }) => String(bytes)))).toEqual(
    before.map(String),
  );
});

test.each(['{"id":"a","n":1}\r', '\uFEFF{"id":"a","n":1}', '{"id":"a",\r"n":1}'])('the line %j is a record', (line) => {
  const [block] = toBlocks({ removed: [], added: [Buffer.from(line)] });
  expect(rowsOf(block).added.map((row) => row.value)).toEqual([{ id: 'a', n: 1 }]);
});
