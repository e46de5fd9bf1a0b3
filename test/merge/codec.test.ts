import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinInPieces, joinLines } from '../../merge/codec/decode.js';
import { salvage } from '../../merge/codec/salvage.js';
import { TableFile } from '../../merge/codec/table-file.js';
import { FUZZ, mutations } from '../support/mutate.js';
import { fixture, fromJsonl, id, issue, issues, toJsonl } from '../support/records.js';

const clean = fixture('issues.jsonl');
const read = (bytes) => TableFile.read(Buffer.from(bytes)).verify();
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['a byte-order mark', `\uFEFF${clean}`],
  ['marks in the middle, from joined files', clean.replaceAll('{"id"', '\uFEFF{"id"')],
  ['UTF-16', utf16(`\uFEFF${clean.replaceAll('\n', '\r\n')}`)],
  ['UTF-16, big-endian', utf16(`\uFEFF${clean}`).swap16()],
  ['UTF-16 with no mark', utf16(clean)],
  ['CRLF', clean.replaceAll('\n', '\r\n')],
  ['CR', clean.replaceAll('\n', '\r')],
  ['blank lines', `\n${clean.replaceAll('\n', '\n \t\n')}`],
  ['no final newline', clean.trimEnd()],
  ['every line twice', clean + clean],
])('a file with %s gives the same records', (_, bytes) => {
  const file = read(bytes);
  expect([file.write().toString(), file.badLines, file.isCanonical]).toEqual([clean, [], false]);
});

test.each([
  ['a legacy code page', Buffer.from('{"id":"b","title":"jalapeño"}', 'latin1'), /not valid UTF-8/],
  ['a cut line', '{"id":"b","title":"x', /not valid JSON/],
  ['an array', '[{"id":"b"}]', /not a JSON object/],
  ['no id', '{"title":"x"}', /no string "id"/],
  ['two ids', '{"id":"b","id":"c"}', /two different ids/],
  ['a conflict marker', '<<<<<<< HEAD', /conflict marker/],
  ['deep nesting', `{"id":"b","x":${'['.repeat(100)}${']'.repeat(100)}}`, /limit of 100/],
])('%s is named, with its line', (_, line, reason) => {
  const file = read(Buffer.concat([Buffer.from('{"id":"a"}\n'), Buffer.from(line)]));
  expect([[...file.rows.keys()], file.badLines]).toMatchObject([
    ['a'],
    [{ line: 2, reason: expect.stringMatching(reason) }],
  ]);
});

test('half a UTF-16 character is an error, never U+FFFD', () => {
  expect(read(utf16('\uFEFF{"id":"a"}\n{"id":"b","t":"\uD83D"}\n')).badLines).toMatchObject([{ line: 2 }]);
});

test('salvage finds records that share a line, sit in an array or are spread over lines', () => {
  const text = `${toJsonl(issues(2)).replace('\n', '')}${JSON.stringify(issues(2, 3), null, 2)}\n{"id":"cut\n${JSON.stringify(issue(5))},\n`;
  const { rows, skipped } = salvage(Buffer.from(text));
  expect(rows.map(({ row }) => row.value)).toEqual(issues(5));
  expect(skipped.map(({ bytes }) => bytes.toString())).toEqual(['{"id":"cut']);
  expect(rows[0].row.id).toBe(id(1));
});

test('fuzzed: the reader gives valid rows or bad lines, and salvage finds at least those rows', () => {
  fc.assert(
    fc.property(mutations([clean]), (bytes) => {
      const file = read(bytes);
      expect(fromJsonl(file.write().toString()).map((record) => record.id)).toEqual([...file.rows.keys()]);
      const repaired = read(joinLines(salvage(bytes).rows.map(({ row }) => row.bytes)));
      expect(repaired.badLines).toEqual([]);
      expect([...file.rows.keys()].filter((key) => !repaired.rows.has(key))).toEqual([]);
    }),
    FUZZ,
  );
});

test('lines that are joined in pieces give the same bytes, also past the size of a piece', () => {
  const lines = Array.from({ length: 600 }, (_, number) => Buffer.alloc(number === 300 ? 5_000_000 : number, 'x'));
  const pieces = Array.from(joinInPieces(lines), (piece) => Buffer.from(piece));
  expect(Buffer.concat(pieces).equals(joinLines(lines))).toBe(true);
});
