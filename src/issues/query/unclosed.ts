import { forEachLine, joinLines } from '../../../merge/codec/decode.js';
import { mayLoseDigits, stringsOf } from '../../../merge/codec/json.js';
import { Row } from '../../../merge/codec/row.js';
import type { Placed } from '../../../merge/table.js';
import type { Extractor } from '../../../sync/records/extracts.js';
import type { Tree } from '../../../sync/records/tree.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { issueOf } from './find.js';

interface Scan {
  unclosed: Map<string, Placed>;
  closedSteps: Map<string, Placed>;
  closedAncestors: Map<string, Placed>;
}

const CLOSED = '"status":"closed"';
const STEP = '"step_type"';
const ID_START = '{"id":"';
// In an extract, it starts a line with a number that `JSON.parse` might round.
const NEEDS_CARE = Buffer.from('!');
const LIVE_LINES: Extractor = { name: 'live2', extract: liveLines };
const cache = new WeakMap<Tree, Scan>();

/** The issues that are not closed, by id. Most are closed, and their lines are passed over without being parsed. */
export function unclosedIssues(tree: Tree): ReadonlyMap<string, Placed> {
  return scan(tree).unclosed;
}

export function listUnclosed(tree: Tree): Issue[] {
  return Array.from(unclosedIssues(tree).values(), issueOf);
}

/** The closed gates and human steps, by id. A closed gate can still block. */
export function closedSteps(tree: Tree): ReadonlyMap<string, Placed> {
  return scan(tree).closedSteps;
}

/** At least the closed parents that lie in the file of an unclosed issue, by id. Others must be looked for. */
export function closedAncestors(tree: Tree): ReadonlyMap<string, Placed> {
  return scan(tree).closedAncestors;
}

function scan(tree: Tree): Scan {
  const known = cache.get(tree);
  if (known) return known;
  const found: Scan = { unclosed: new Map(), closedSteps: new Map(), closedAncestors: new Map() };
  for (const { path, bytes } of tree.scan(ISSUES).extracts(LIVE_LINES)) {
    const add = (group: Map<string, Placed>, row: Row): void => {
      if (!group.has(row.id)) group.set(row.id, { path, row });
    };
    forEachLine(bytes, (line) => {
      const row = line[0] === NEEDS_CARE[0] ? Row.read(line.subarray(1)) : Row.trusted(line);
      if (typeof row === 'string') return;
      const isClosed = row.value.status === 'closed';
      add(isClosed ? found.closedAncestors : found.unclosed, row);
      if (isClosed && row.value.step_type !== undefined) add(found.closedSteps, row);
    });
  }
  cache.set(tree, found);
  return found;
}

/** The lines of a file that bear on what is ready: unclosed issues, closed steps, and closed ancestors. */
function liveLines(bytes: Buffer): Buffer {
  const hasSteps = bytes.includes(STEP);
  const lines = bytes.toString('latin1').split('\n');
  const rows: Row[] = [];
  const parents = new Set<string>();
  for (const line of lines) {
    if (line === '' || (isPlainlyClosed(line) && !(hasSteps && line.includes(STEP)))) continue;
    const row = readRow(line);
    if (!row) continue;
    const isClosed = row.value.status === 'closed';
    if (!isClosed || row.value.step_type !== undefined) rows.push(row);
    if (!isClosed) for (const id of stringsOf(row.value.parentId)) parents.add(id);
  }
  const taken = new Set(rows.map(({ id }) => id));
  return joinLines([...rows, ...otherAncestors(lines, parents, taken)].map(markedLine));
}

function markedLine({ bytes }: Row): Buffer {
  return mayLoseDigits(bytes.toString('latin1')) ? Buffer.concat([NEEDS_CARE, bytes]) : bytes;
}

/** Finding them later would read the whole file again. */
function* otherAncestors(lines: readonly string[], parents: Set<string>, taken: ReadonlySet<string>): Generator<Row> {
  let linesById: Map<string, string> | undefined;
  for (const id of parents) {
    if (taken.has(id)) continue;
    linesById ??= new Map(lines.map((line) => [line.slice(ID_START.length, line.indexOf('"', ID_START.length)), line]));
    const line = linesById.get(id);
    const row = line === undefined ? undefined : readRow(line);
    if (row?.id !== id) continue;
    yield row;
    for (const above of stringsOf(row.value.parentId)) parents.add(above);
  }
}

function readRow(line: string): Row | undefined {
  const row = Row.read(Buffer.from(line, 'latin1'));
  return typeof row === 'string' || row.fault({ keepsValue: true }) ? undefined : row;
}

function isPlainlyClosed(line: string): boolean {
  const at = line.indexOf(CLOSED);
  if (at < 0) return false;
  // After an inner object opens, it may be that one's: {"id":"A","gate":{"status":"closed"},"status":"open"}.
  return line.lastIndexOf('{', at) <= 0 || !/\{\s*"/.test(line.slice(1, at + 1));
}
