import { stringsOf } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import type { Placed } from '../../merge/table.js';
import type { Tree } from '../../sync/records/tree.js';
import { ISSUES } from '../model/layout.js';

interface Scan {
  unclosed: Map<string, Placed>;
  closedSteps: Map<string, Placed>;
  closedAncestors: Map<string, Placed>;
}

const CLOSED = '"status":"closed"';
const STEP = '"step_type"';
const ID_START = '{"id":"';
const cache = new WeakMap<Tree, Scan>();

/** The issues that are not closed, by id. Most are closed, and their lines are passed over without being parsed. */
export function unclosedIssues(tree: Tree): ReadonlyMap<string, Placed> {
  return scan(tree).unclosed;
}

/** The closed gates and human steps, by id. A closed gate can still block. */
export function closedSteps(tree: Tree): ReadonlyMap<string, Placed> {
  return scan(tree).closedSteps;
}

/** The closed ancestors that lie in the file of an unclosed issue, by id. Others must be looked for. */
export function closedAncestors(tree: Tree): ReadonlyMap<string, Placed> {
  return scan(tree).closedAncestors;
}

function scan(tree: Tree): Scan {
  const known = cache.get(tree);
  if (known) return known;
  const found: Scan = { unclosed: new Map(), closedSteps: new Map(), closedAncestors: new Map() };
  for (const { path, bytes } of tree.scanFiles(ISSUES)) {
    const hasSteps = bytes.includes(STEP);
    const lines = bytes.toString('latin1').split('\n');
    const parents = new Set<string>();
    for (const line of lines) {
      if (line === '' || (isPlainlyClosed(line) && !(hasSteps && line.includes(STEP)))) continue;
      const row = readRow(line);
      if (!row) continue;
      const isClosed = row.value.status === 'closed';
      if (isClosed && row.value.step_type === undefined) continue;
      const group = isClosed ? found.closedSteps : found.unclosed;
      if (!group.has(row.id)) group.set(row.id, { path, row });
      if (!isClosed) for (const id of stringsOf(row.value.parentId)) parents.add(id);
    }
    addClosedAncestors(found, path, lines, parents);
  }
  cache.set(tree, found);
  return found;
}

/** Finding them later would read and index the whole file again. */
function addClosedAncestors(found: Scan, path: string, lines: readonly string[], parents: Set<string>): void {
  let linesById: Map<string, string> | undefined;
  for (const id of parents) {
    if (found.unclosed.has(id)) continue;
    linesById ??= new Map(lines.map((line) => [line.slice(ID_START.length, line.indexOf('"', ID_START.length)), line]));
    const line = linesById.get(id);
    const row = line === undefined ? undefined : readRow(line);
    if (row?.id !== id) continue;
    found.closedAncestors.set(id, { path, row });
    for (const above of stringsOf(row.value.parentId)) parents.add(above);
  }
}

function readRow(line: string): Row | undefined {
  const row = Row.read(Buffer.from(line, 'latin1'));
  return typeof row === 'string' || row.fault() ? undefined : row;
}

function isPlainlyClosed(line: string): boolean {
  const at = line.indexOf(CLOSED);
  if (at < 0) return false;
  // After an inner object opens, it may be that one's: {"id":"A","gate":{"status":"closed"},"status":"open"}.
  return line.lastIndexOf('{', at) <= 0 || !/\{\s*"/.test(line.slice(1, at + 1));
}
