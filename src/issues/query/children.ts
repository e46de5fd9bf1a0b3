import { normalizeText } from '../../../merge/codec/decode.js';
import { stringsOf } from '../../../merge/codec/json.js';
import { TableFile } from '../../../merge/codec/table-file.js';
import { addTo, groupByEach } from '../../../merge/multimap.js';
import type { Draft } from '../../../sync/records/draft.js';
import type { Extractor } from '../../../sync/records/extracts.js';
import type { Tree } from '../../../sync/records/tree.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { issueOf } from './find.js';

// A plain id is taken as it is spelled. Any other value, such as a list or one with an escape, must be parsed.
const PARENT = /"parentId"\s*:\s*(?:"([\w.:-]+)"|"(?!")|\[)/g;
const ANY_PARENT = '';
const PARENTS: Extractor = { name: 'parents1', extract: linesByParent };

/** The children of each of these issues that has any, in file order. Only their lines are parsed. */
export function childrenOfEach(tree: Tree, ids: ReadonlySet<string>): Map<string, Issue[]> {
  const children = new Map<string, Issue[]>();
  if (ids.size === 0) return children;
  // For one issue, most extracts need no parsing.
  const marks = ids.size === 1 ? [...ids, ANY_PARENT].map((id) => JSON.stringify(id)) : undefined;
  const scan = tree.scan(ISSUES);
  for (const { path, bytes } of scan.extracts(PARENTS)) {
    if (marks?.every((mark) => !bytes.includes(mark))) continue;
    const starts = new Set<number>();
    for (const [parent, start] of JSON.parse(bytes.toString()) as [string, number][])
      if (parent === ANY_PARENT || ids.has(parent)) starts.add(start);
    for (const child of Array.from(scan.rowsAt(path, [...starts]).values(), issueOf))
      for (const id of new Set(stringsOf(child.parentId))) if (ids.has(id)) addTo(children, id, child);
  }
  return children;
}

export function childrenOf(tree: Tree, id: string): Issue[] {
  return childrenOfEach(tree, new Set([id])).get(id) ?? [];
}

/** A draft has no extracts, so this searches its lines. */
export function childrenInDraft(draft: Draft, id: string): Issue[] {
  return childrenOfEachInDraft(draft, [id]).get(id) ?? [];
}

/** The same for many, in one search. */
export function childrenOfEachInDraft(draft: Draft, ids: readonly string[]): Map<string, Issue[]> {
  const [only] = ids.length === 1 ? ids : [];
  const candidates = draft.rowsMentioning(ISSUES, only ?? 'parentId').map(issueOf);
  return groupByEach(candidates, ({ parentId }) => stringsOf(parentId));
}

/** Where each line starts that seems to name a parent. */
function linesByParent(bytes: Buffer): Buffer {
  const file = normalizeText(bytes);
  const found = [...TableFile.read(file).rows.values()].flatMap(({ bytes: line }) =>
    Array.from(line.toString('latin1').matchAll(PARENT), ([, id]) => [
      id ?? ANY_PARENT,
      line.byteOffset - file.byteOffset,
    ]),
  );
  return Buffer.from(JSON.stringify(found));
}
