import { Row } from '../../merge/codec/row.js';
import type { Placed } from '../../merge/table.js';
import type { Tree } from '../../sync/records/tree.js';
import { ISSUES } from '../model/layout.js';

interface Scan {
  unclosed: Map<string, Placed>;
  closedSteps: Map<string, Placed>;
}

const CLOSED = '"status":"closed"';
const STEP = '"step_type"';
const cache = new WeakMap<Tree, Scan>();

/** The issues that are not closed, by id. Most are closed, and their lines are passed over without being parsed. */
export function unclosedIssues(tree: Tree): ReadonlyMap<string, Placed> {
  return scan(tree).unclosed;
}

/** The closed gates and human steps, by id. A closed gate can still block. */
export function closedSteps(tree: Tree): ReadonlyMap<string, Placed> {
  return scan(tree).closedSteps;
}

function scan(tree: Tree): Scan {
  const known = cache.get(tree);
  if (known) return known;
  const found: Scan = { unclosed: new Map(), closedSteps: new Map() };
  for (const { path, bytes } of tree.scanFiles(ISSUES)) {
    const hasSteps = bytes.includes(STEP);
    for (const line of bytes.toString('latin1').split('\n')) {
      if (line === '' || (isPlainlyClosed(line) && !(hasSteps && line.includes(STEP)))) continue;
      const row = Row.read(Buffer.from(line, 'latin1'));
      if (typeof row === 'string' || row.fault()) continue;
      const isClosed = row.value.status === 'closed';
      if (isClosed && row.value.step_type === undefined) continue;
      const group = isClosed ? found.closedSteps : found.unclosed;
      if (!group.has(row.id)) group.set(row.id, { path, row });
    }
  }
  cache.set(tree, found);
  return found;
}

function isPlainlyClosed(line: string): boolean {
  const at = line.indexOf(CLOSED);
  if (at < 0) return false;
  // After an inner object opens, it may be that one's: {"id":"A","gate":{"status":"closed"},"status":"open"}.
  return line.lastIndexOf('{', at) <= 0 || !/\{\s*"/.test(line.slice(1, at + 1));
}
