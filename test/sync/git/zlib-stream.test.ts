import { deflateSync, inflateSync } from 'node:zlib';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { deflate, PIECE_BYTES } from '../../../sync/git/direct/zlib-stream.js';

const HEADER = Buffer.from('blob 1\0');
const SEPARATOR = Buffer.from('a80000ffff500000ffff', 'hex');
const TEXT = Buffer.from(Array.from({ length: 80_000 }, (_, n) => `{"n":${(n * 7919) % 100_003},"m":${n}}\n`).join(''));
const splice = (bytes, at, removed, added) =>
  Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + removed)]);
const piecesOf = (stream) => stream.toString('latin1').split(SEPARATOR.toString('latin1')).slice(1, -1);

function checkedStream(content, earlier) {
  const stream = deflate(HEADER, content, () => earlier);
  expect(inflateSync(stream).equals(Buffer.concat([HEADER, content]))).toBe(true);
  return stream;
}

test.each([
  ['at the start', 0],
  ['in the middle', 900_000],
  ['at the end', TEXT.length],
])('an edit %s compresses one piece anew', (_, at) => {
  const earlier = checkedStream(TEXT);
  const pieces = piecesOf(checkedStream(splice(TEXT, at, 0, 'a new line\n'), earlier));
  expect(pieces.length).toBeGreaterThan(5);
  expect(pieces.filter((piece) => !piecesOf(earlier).includes(piece))).toHaveLength(1);
});

test('any run of edits reads back, and leaves no small pieces', () => {
  const size = fc.oneof(fc.nat(20), fc.nat(PIECE_BYTES));
  const edits = fc.sample(fc.tuple(fc.nat(1.2 * TEXT.length), size, size), { seed: 1, numRuns: 30 });
  let [content, stream] = [TEXT, checkedStream(TEXT)];
  for (const [at, removed, added] of edits) {
    content = splice(content, at, removed, TEXT.subarray(0, added));
    stream = checkedStream(content, stream);
    expect(piecesOf(stream).length).toBeLessThanOrEqual(content.length / PIECE_BYTES);
  }
});

test('a content whose pieces are all alike may shrink and grow', () => {
  const earlier = checkedStream(Buffer.alloc(4 * PIECE_BYTES));
  for (const count of [2, 2.5, 4, 4.5, 9]) checkedStream(Buffer.alloc(count * PIECE_BYTES), earlier);
});

test.each([
  ['empty', () => Buffer.alloc(0)],
  ['one that git wrote', () => deflateSync(TEXT)],
  ['cut short', (stream) => stream.subarray(0, stream.length / 2)],
  ['damaged', (stream) => splice(stream, 200_000, 4, 'oops')],
  ['split inside a piece', (stream) => splice(stream, 30_000, 0, SEPARATOR)],
  ['ended inside a piece', (stream) => splice(stream, stream.indexOf(SEPARATOR, 100), 0, [1, 0, 0, 255, 255])],
])('an earlier stream that is %s does no harm', (_, spoil) => {
  checkedStream(splice(TEXT, TEXT.length, 0, 'more\n'), spoil(checkedStream(TEXT)));
});
