import { Row } from '../../merge/codec/row.js';
import type { Placed } from '../../merge/table.js';
import type { Tree } from '../../sync/records/tree.js';
import { ISSUES } from '../model/layout.js';

const CLOSED = '"status":"closed"';
const cache = new WeakMap<Tree, Map<string, Placed>>();

/** The issues that are not closed, by id. Most are closed, and their lines are passed over without being parsed. */
export function unclosedIssues(tree: Tree): ReadonlyMap<string, Placed> {
  const known = cache.get(tree);
  if (known) return known;
  const unclosed = new Map<string, Placed>();
  for (const { path, bytes } of tree.scanFiles(ISSUES)) {
    for (const line of linesNotPlainlyClosed(bytes.toString('latin1'))) {
      const row = Row.read(Buffer.from(line, 'latin1'));
      if (typeof row !== 'string' && !row.fault() && row.value.status !== 'closed' && !unclosed.has(row.id))
        unclosed.set(row.id, { path, row });
    }
  }
  cache.set(tree, unclosed);
  return unclosed;
}

function linesNotPlainlyClosed(text: string): string[] {
  return text.split('\n').filter((line) => {
    const at = line.indexOf(CLOSED);
    if (at < 0) return line !== '';
    // After an inner object opens, it may be that one's: {"id":"A","gate":{"status":"closed"},"status":"open"}.
    return line.lastIndexOf('{', at) > 0 && /\{\s*"/.test(line.slice(1, at + 1));
  });
}
