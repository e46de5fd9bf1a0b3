import { expect, test } from 'vitest';
import { LineSearch } from '../../merge/codec/line-search.js';
import { Row } from '../../merge/codec/row.js';
import { TableFile } from '../../merge/codec/table-file.js';

const PLAIN = '{"id":"a1","next":"a2"}\n{"note":"a1 é","id":"a2"}\n{"id":"a11"}\n{"id":"\\u0062"}\n';

test.each(['a1', 'a2', 'a11', 'b', 'a', 'next'])('a search for %s finds what the rows do', (id) => {
  const found = new LineSearch(Buffer.from(PLAIN)).find(id);
  expect(found).not.toBe('unsure');
  expect((found as Row | undefined)?.bytes).toEqual(TableFile.read(Buffer.from(PLAIN)).rows.get(id)?.bytes);
});

test.each([
  [['a1'], []],
  [['b', 'a1', 'new'], ['a2']],
  [[], ['b', 'a1', 'absent']],
])('writing %j and removing %j gives the bytes that the rows do', (written: string[], removed: string[]) => {
  const edits = new Map([
    ...written.map((id) => [id, Row.of({ id, edited: true })] as const),
    ...removed.map((id) => [id, undefined] as const),
  ]);
  expect(new LineSearch(Buffer.from(PLAIN)).write(edits)).toEqual(TableFile.read(Buffer.from(PLAIN)).write(edits));
});

test.each([
  ['two lines with the id', '{"id":"a1"}\n{"id":"a1"}\n'],
  ['a broken line with the id', '{"id":"a1",\n'],
  ['no last line end', '{"id":"a1"}'],
  ['Windows line ends', '{"id":"a1"}\r\n'],
  ['a byte-order mark', '{"id":"x"}\n\uFEFF{"id":"a1"}\n'],
])('a file with %s is left to the full reader', (_, text) => {
  const search = new LineSearch(Buffer.from(text));
  expect([search.find('a1'), search.write(new Map([['a1', undefined]]))]).toEqual(['unsure', 'unsure']);
});
