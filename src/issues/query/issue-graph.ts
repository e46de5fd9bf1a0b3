// The links between issues, for a walk that may come to a few of them or to all.
import { normalizeText } from '../../../merge/codec/decode.js';
import { stringsOf } from '../../../merge/codec/json.js';
import { Row } from '../../../merge/codec/row.js';
import { addTo, groupByEach } from '../../../merge/multimap.js';
import type { Draft } from '../../../sync/records/draft.js';
import type { Tree } from '../../../sync/records/tree.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import type { IssueGraph } from '../rules/wait-graph.js';
import { issueOf, lookUpIn } from './find.js';

const PARENT_KEY = Buffer.from('"parentId"');
const PLAIN_PARENT = /^"parentId":"([\w.:-]+)"/;
const USUAL_LENGTH = 64;
const graphs = new WeakMap<Tree, IssueGraph>();

export function graphOfTree(tree: Tree): IssueGraph {
  const graph = graphs.get(tree) ?? { lookUp: lookUpIn(tree), childrenOf: childFinder(tree) };
  graphs.set(tree, graph);
  return graph;
}

export function graphOfDraft(draft: Draft): IssueGraph {
  const base = graphOfTree(draft.base);
  const changes = draft.changes.get(ISSUES);
  const written = [...(changes?.values() ?? [])].flatMap(({ after }) => (after ? [issueOf(after)] : []));
  const changed = groupByEach(written, ({ parentId }) => stringsOf(parentId));
  const kept = (id: string): readonly Issue[] =>
    changes?.has(id) && !changes.get(id)?.before ? [] : base.childrenOf(id).filter((child) => !changes?.has(child.id));
  return { lookUp: lookUpIn(draft), childrenOf: (id) => [...kept(id), ...(changed.get(id) ?? [])] };
}

function childFinder(tree: Tree): IssueGraph['childrenOf'] {
  const lookUp = lookUpIn(tree);
  let childIds: Map<string, string[]> | undefined;
  return (id) => ((childIds ??= childIdsByParent(tree)).get(id) ?? []).flatMap((child) => lookUp(child) ?? []);
}

/** One pass over the bytes. The extract that `childrenOf` uses is out of date after each write, and is slow to make. */
function childIdsByParent(tree: Tree): Map<string, string[]> {
  const childIds = new Map<string, string[]>();
  for (const file of tree.scan(ISSUES).files()) {
    const bytes = normalizeText(file.bytes);
    for (let at = bytes.indexOf(PARENT_KEY); at >= 0; at = bytes.indexOf(PARENT_KEY, at + 1)) {
      const end = bytes.indexOf(0x0a, at);
      const row = Row.read(bytes.subarray(bytes.lastIndexOf(0x0a, at) + 1, end < 0 ? undefined : end));
      if (typeof row === 'string') continue;
      const plain = PLAIN_PARENT.exec(bytes.toString('latin1', at, at + USUAL_LENGTH))?.[1];
      const parents = plain ?? (row.fault({ keepsValue: true }) ? [] : row.value.parentId);
      for (const parent of stringsOf(parents)) addTo(childIds, parent, row.id);
    }
  }
  return childIds;
}
