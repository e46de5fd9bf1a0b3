import { inflateSync } from 'node:zlib';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { deflate, deflateInPieces, PIECE_BYTES } from '../../../sync/git/direct/zlib-stream.js';

const HEADER = Buffer.from('blob 1\0');
const TEXT = Buffer.from(Array.from({ length: 80_000 }, (_, n) => `{"n":${(n * 7919) % 100_003},"m":${n}}\n`).join(''));
const splice = (bytes, at, removed, added) =>
  Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + removed)]);

function checked(content, earlier?) {
  const result = deflateInPieces(HEADER, content, earlier);
  expect(inflateSync(result.stream).equals(Buffer.concat([HEADER, content]))).toBe(true);
  return result;
}

test.each([
  ['at the start', 0],
  ['in the middle', 900_000],
  ['at the end', TEXT.length],
])('an edit %s compresses one piece anew', (_, at) => {
  const earlier = checked(TEXT);
  const { notes } = checked(splice(TEXT, at, 0, 'a new line\n'), earlier);
  expect(notes.length).toBeGreaterThan(5);
  expect(notes.filter(({ digest }) => !earlier.notes.some((note) => note.digest === digest))).toHaveLength(1);
});

test('any run of edits reads back, and leaves no small pieces', () => {
  const size = fc.oneof(fc.nat(20), fc.nat(PIECE_BYTES));
  const edits = fc.sample(fc.tuple(fc.nat(2 * TEXT.length), size, size), { seed: 1, numRuns: 30 });
  let [content, result] = [TEXT, checked(TEXT)];
  for (const [at, removed, added] of edits) {
    content = splice(content, at, removed, TEXT.subarray(0, added));
    result = checked(content, result);
    expect(Math.min(...result.notes.map(({ plainLength }) => plainLength))).toBeGreaterThanOrEqual(PIECE_BYTES);
  }
});

test('a content whose pieces are all alike may shrink and grow', () => {
  const earlier = checked(Buffer.alloc(4 * PIECE_BYTES));
  for (const count of [2, 2.5, 4, 4.5, 9]) checked(Buffer.alloc(count * PIECE_BYTES), earlier);
});

test.each([
  ['empty', () => Buffer.alloc(0)],
  ['one that git wrote again', () => deflate(TEXT)],
  ['cut short', (stream) => stream.subarray(0, stream.length / 2)],
  ['damaged', (stream) => splice(stream, 200_000, 4, 'oops')],
])('an earlier stream that is %s does no harm', (_, spoil) => {
  const { stream, notes } = checked(TEXT);
  checked(splice(TEXT, TEXT.length, 0, 'more\n'), { stream: spoil(stream), notes });
});

test.each(['start', 'end', 'plainLength', 'checksum', 'digest'])('a note with a wrong %s does no harm', (key) => {
  const { stream, notes } = checked(TEXT);
  for (const wrong of [notes[2][key] + 1, String(notes[2][key]), undefined])
    checked(TEXT, { stream, notes: notes.with(2, { ...notes[2], [key]: wrong }) });
});
