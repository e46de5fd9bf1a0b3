// Ranks issues by an extract of their folded texts, so that a search parses only the lines that it returns.
import { normalizeText } from '../../../merge/codec/decode.js';
import { linesHolding } from '../../../merge/codec/line-search.js';
import { Row } from '../../../merge/codec/row.js';
import { TableFile } from '../../../merge/codec/table-file.js';
import { addTo } from '../../../merge/multimap.js';
import type { Placed } from '../../../merge/table.js';
import type { Extractor } from '../../../sync/records/extracts.js';
import type { Tree } from '../../../sync/records/tree.js';
import { commentsOf } from '../../model/comments.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { bestFirst, fold, weigh, wordsOf } from '../../text/rank.js';
import { BODY_FIELDS, textsOf, weighted } from './searched-texts.js';

/** Where an issue's line starts. */
interface LinePlace {
  path: string;
  start: number;
}

const TEXTS: Extractor = { name: `texts1.${BODY_FIELDS.length}`, extract: foldedTexts };

/** The issues in those files that hold every word, best first. */
export function rankLines(tree: Tree, paths: readonly string[], query: string): LinePlace[] {
  const words = wordsOf(query);
  const matches: { item: LinePlace; weights: number[] }[] = [];
  let count = 0;
  for (const { path, bytes } of tree.scan(ISSUES).extracts(TEXTS, paths)) {
    const body = bytes.indexOf('\n') + 1;
    count += Number(bytes.toString('latin1', 0, body));
    const lines = new Map<number, Buffer>();
    for (const word of words)
      for (const line of linesHolding(bytes.subarray(body), word)) lines.set(line.start, line.bytes);
    for (const [, line] of [...lines].toSorted(([first], [second]) => first - second)) {
      const [start, ...parts] = line.toString().split('\t');
      matches.push({ item: { path, start: Number(start) }, weights: weigh(weighted(parts), words) });
    }
  }
  return bestFirst(matches, count, { needsAll: true });
}

/** In the order given. Each file is read once. */
export function readLines(tree: Tree, places: readonly LinePlace[]): Placed[] {
  const scan = tree.scan(ISSUES);
  const starts = new Map<string, number[]>();
  for (const { path, start } of places) addTo(starts, path, start);
  const rows = new Map([...starts].map(([path, own]) => [path, scan.rowsAt(path, own)]));
  return places.flatMap(({ path, start }) => rows.get(path)?.get(start) ?? []);
}

/** The number of issues, then a line for each: where it starts, its heading, its labels and its body, parted by tabs. */
function foldedTexts(bytes: Buffer): Buffer {
  const file = normalizeText(bytes);
  const lines = [...TableFile.read(file).rows.values()].flatMap(({ bytes: line }) => {
    // A row of its own, so that the file's values are not all in memory at once.
    const row = Row.read(line);
    if (typeof row === 'string' || row.fault({ keepsValue: true })) return [];
    const issue = row.value as Issue;
    const folded = textsOf(issue, commentsOf(issue)).map(([text]) => fold(text).replace(/[\t\n]/g, ' '));
    return [line.byteOffset - file.byteOffset, ...folded].join('\t');
  });
  return Buffer.from([lines.length, ...lines, ''].join('\n'));
}
