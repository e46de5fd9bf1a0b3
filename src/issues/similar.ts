import { distance } from 'fastest-levenshtein';
import { textOf } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import type { Extractor } from '../../sync/records/extracts.js';
import type { Tree } from '../../sync/records/tree.js';
import { ISSUES } from '../model/layout.js';
import { fold } from '../text/similarity.js';

const PLAIN_TITLE = /^\{"id":"[^"\\]*","title":"([^"\\]*)"/;
const ASCII_TITLE = /^\{"id":"[^"\\]*","title":"([ !#-[\]-~]*)"/;
const WINDOW_BYTES = 64 * 1024;
const GRAM = 3;
const BUCKETS = 32;
const TITLES: Extractor = { name: 'titles1', extract: foldedTitles };

/** Spares the parsing of a whole line for the usual layout. */
export function titleOf(row: Row): string {
  return plainTitle(row.bytes) ?? textOf(row.parse().title);
}

/** The files in which `findSimilar` would find that title. Most titles are like no other, and then no file is read. */
export function pathsWithSimilar(tree: Tree, title: string): string[] {
  const wanted = fold(title);
  const paths: string[] = [];
  for (const { path, bytes } of tree.scan(ISSUES).extracts(TITLES)) {
    const titles = JSON.parse(bytes.toString()) as string[];
    if (titles.some((other) => similarityIfClose(wanted, other) !== undefined)) paths.push(path);
  }
  return paths;
}

/** The items whose text has a Levenshtein similarity of 0.8 or more, the most similar first. */
export function findSimilar<T>(
  text: string,
  items: Iterable<T>,
  textOfItem: (item: T) => string,
): { item: T; similarity: number }[] {
  const wanted = fold(text);
  return [...items]
    .flatMap((item) => {
      const similarity = similarityIfClose(wanted, fold(textOfItem(item)));
      return similarity === undefined ? [] : { item, similarity };
    })
    .toSorted((first, second) => second.similarity - first.similarity);
}

/**
 * Groups items that are similar, directly or through others. Comparing every pair is too slow, but texts within
 * k edits share all but 3k of their three-letter runs and differ in at most 2k letters, and few pairs pass both tests.
 */
export function groupSimilar<T>(
  items: readonly T[],
  textOfItem: (item: T) => string,
): { items: T[]; similarity: number }[] {
  const byText = new Map<string, T[]>();
  for (const item of items) {
    const text = fold(textOfItem(item));
    if (text === '') continue;
    const alike = byText.get(text) ?? [];
    alike.push(item);
    byText.set(text, alike);
  }
  const texts = [...byText.keys()].toSorted((first, second) => first.length - second.length);
  const groups = texts.map((text, index) => ({ members: [index], similarity: 1, items: byText.get(text) ?? [] }));
  const letters = texts.map(countLetters);
  const postings = new Map<string, number[]>();
  const shared = new Int32Array(texts.length);
  let shortest = 0;
  for (const [index, text] of texts.entries()) {
    const edits = mostEdits(text.length);
    while ((texts[shortest]?.length ?? Infinity) < text.length - edits) shortest++;
    countShared(text, index, shortest, postings, shared.fill(0, shortest, index));
    const needed = text.length - GRAM + 1 - GRAM * edits;
    for (let other = shortest; other < index; other++) {
      if ((shared[other] ?? 0) < needed) continue;
      const [own, theirs] = [groups[index], groups[other]];
      if (!own || !theirs || own === theirs || letterDifference(letters[index], letters[other]) > 2 * edits) continue;
      const otherText = texts[other];
      const similarity = otherText === undefined ? undefined : similarityIfClose(text, otherText);
      if (similarity === undefined) continue;
      const [small, large] = own.members.length < theirs.members.length ? [own, theirs] : [theirs, own];
      large.similarity = Math.min(similarity, small.similarity, large.similarity);
      for (const item of small.items) large.items.push(item);
      for (const member of small.members) {
        groups[member] = large;
        large.members.push(member);
      }
    }
  }
  return [...new Set(groups)]
    .filter((group) => group.items.length > 1)
    .map(({ items: members, similarity }) => ({ items: members, similarity }));
}

function plainTitle(line: Buffer): string | undefined {
  return PLAIN_TITLE.exec(line.toString('utf8', 0, 256))?.[1];
}

function foldedTitles(bytes: Buffer): Buffer {
  const titleOfLine = (line: Buffer): string => {
    const plain = plainTitle(line);
    if (plain !== undefined) return plain;
    const row = Row.read(line);
    return typeof row === 'string' || row.fault({ keepsValue: true }) ? '' : textOf(row.value.title);
  };
  const titles = new Set<string>();
  // Decoding many lines at once is about twice as fast as line by line. Latin-1 keeps any bytes as they are.
  for (let start = 0; start < bytes.length;) {
    const end = bytes.indexOf(0x0a, start + WINDOW_BYTES) + 1 || bytes.length;
    for (const line of bytes.toString('latin1', start, end).split('\n'))
      if (line !== '') titles.add(fold(ASCII_TITLE.exec(line)?.[1] ?? titleOfLine(Buffer.from(line, 'latin1'))));
    start = end;
  }
  return Buffer.from(JSON.stringify([...titles]));
}

function mostEdits(length: number): number {
  return Math.floor(length / 5);
}

/** One edit in five letters is close: "fix login" and "fix logim" are, "fix login" and "fix logout" are not. */
function similarityIfClose(first: string, second: string): number | undefined {
  const length = Math.max(first.length, second.length);
  if (length === 0 || Math.abs(first.length - second.length) > mostEdits(length)) return undefined;
  const edits = distance(first, second);
  return edits <= mostEdits(length) ? 1 - edits / length : undefined;
}

/** Counts the runs that a text shares with each earlier one, and adds its own to the index. */
function countShared(
  text: string,
  index: number,
  shortest: number,
  postings: Map<string, number[]>,
  shared: Int32Array,
): void {
  const seen = new Map<string, number>();
  for (let at = 0; at + GRAM <= text.length; at++) {
    const gram = text.slice(at, at + GRAM);
    const occurrence = (seen.get(gram) ?? 0) + 1;
    seen.set(gram, occurrence);
    const earlier = postings.get(gram + occurrence) ?? [];
    for (let position = earlier.length - 1; position >= 0; position--) {
      const other = earlier[position] ?? 0;
      if (other < shortest) break;
      shared[other] = (shared[other] ?? 0) + 1;
    }
    earlier.push(index);
    if (earlier.length === 1) postings.set(gram + occurrence, earlier);
  }
}

function countLetters(text: string): Int32Array {
  const counts = new Int32Array(BUCKETS);
  for (let at = 0; at < text.length; at++)
    counts[text.charCodeAt(at) % BUCKETS] = (counts[text.charCodeAt(at) % BUCKETS] ?? 0) + 1;
  return counts;
}

function letterDifference(first: Int32Array | undefined, second: Int32Array | undefined): number {
  let difference = 0;
  for (let bucket = 0; bucket < BUCKETS; bucket++)
    difference += Math.abs((first?.[bucket] ?? 0) - (second?.[bucket] ?? 0));
  return difference;
}
