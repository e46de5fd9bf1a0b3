import { textOf } from '../../../merge/codec/json.js';
import { Row } from '../../../merge/codec/row.js';
import type { Extractor } from '../../../sync/records/extracts.js';
import type { Tree } from '../../../sync/records/tree.js';
import { ISSUES } from '../../model/layout.js';
import { fold, similarityIfClose } from '../../text/similarity.js';

const PLAIN_TITLE = /^\{"id":"[^"\\]*","title":"([^"\\]*)"/;
const ASCII_TITLE = /^\{"id":"[^"\\]*","title":"([ !#-[\]-~]*)"/;
const WINDOW_BYTES = 64 * 1024;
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
