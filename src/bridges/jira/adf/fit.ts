// Markdown nests anything in anything, and Jira refuses the whole description for one heading in a quote.
import { randomUUID } from 'node:crypto';
import {
  type AdfNode,
  asOneParagraph,
  childrenOf,
  holdsInline,
  joinTexts,
  markOf,
  paragraph,
  textNodes,
} from './nodes.js';

const INLINE = ['text', 'mention', 'emoji', 'date', 'status', 'inlineCard', 'mediaInline', 'inlineExtension'];
const CELLS = ['tableCell', 'tableHeader'];
const FRAMES = ['panel', 'expand', 'nestedExpand', 'layoutSection', 'bodiedExtension'];
const WIDE = ['blockquote', 'table', 'embedCard', ...FRAMES];
const NOT_IN_TEXT = [...WIDE, 'heading', 'rule', 'decisionList', 'blockCard'];
const NOT_IN_CELLS = ['table', 'expand', 'layoutSection', 'bodiedExtension'];

/** What each node refuses. A type that is unknown here came from Jira, which knows where it may stand. */
const REFUSES: Record<string, string[]> = {
  doc: ['nestedExpand'],
  blockquote: [...NOT_IN_TEXT, 'taskList'],
  listItem: [...NOT_IN_TEXT, 'mediaGroup'],
  panel: WIDE,
  expand: ['expand', 'layoutSection', 'bodiedExtension'],
  nestedExpand: [...NOT_IN_CELLS, 'nestedExpand', 'blockCard', 'embedCard'],
  bodiedExtension: ['expand', 'nestedExpand', 'layoutSection', 'bodiedExtension'],
  layoutColumn: ['layoutSection', 'nestedExpand'],
  tableCell: NOT_IN_CELLS,
  tableHeader: NOT_IN_CELLS,
};

/** These hold nothing but their parts, and the parts stand nowhere else. */
const PARTS: Record<string, string[]> = {
  table: ['tableRow'],
  tableRow: CELLS,
  layoutSection: ['layoutColumn'],
  decisionList: ['decisionItem'],
};
const ALL_PARTS = Object.values(PARTS).flat();

/** The blocks in a form that `parent` takes. All words stay. */
export function fit(blocks: AdfNode[], parent: string): AdfNode[] {
  const refused = [...(REFUSES[parent] ?? []), ...ALL_PARTS];
  return blocks
    .flatMap(fitInside)
    .flatMap((block) => (refused.includes(block.type) ? fit(simplify(block), parent) : [block]));
}

function fitInside(node: AdfNode): AdfNode[] {
  const { type, content } = node;
  if (type === 'decisionItem') return fitDecision(node);
  if (type === 'taskItem') return [withLocalId(node)];
  if (!content || holdsInline(node) || type === 'codeBlock' || type.startsWith('media')) return [node];
  const allowed = PARTS[type];
  if (allowed) {
    const children = content.flatMap(fitInside);
    const parts = children.filter((child) => allowed.includes(child.type));
    const isWhole = type === 'layoutSection' ? parts.length === 2 || parts.length === 3 : parts.length > 0;
    return isWhole ? [{ ...node, content: parts }, ...children.filter((child) => !parts.includes(child))] : children;
  }
  const fitted = fit(content, type);
  // Jira's editor wants words at the start of a list item.
  const needsParagraph = fitted.length === 0 || (type === 'listItem' && fitted[0]?.type.endsWith('List'));
  const filled = { ...node, content: needsParagraph ? [paragraph([]), ...fitted] : fitted };
  return [type === 'taskList' ? withLocalId(filled) : filled];
}

function fitDecision(node: AdfNode): AdfNode[] {
  const content = childrenOf(node);
  // It may be fitted twice, when the node around it is taken apart.
  if (content.some(({ type }) => INLINE.includes(type))) return [node];
  const lines = content.filter(({ type }) => type === 'paragraph');
  return [{ ...node, content: asOneParagraph(lines) }, ...content.filter((child) => !lines.includes(child))];
}

function withLocalId(node: AdfNode): AdfNode {
  return { ...node, attrs: { localId: randomUUID(), ...node.attrs } };
}

function simplify(node: AdfNode): AdfNode[] {
  const content = childrenOf(node);
  switch (node.type) {
    case 'heading':
      return [paragraph(content.map(inBold))];
    case 'decisionItem':
      return [paragraph(content)];
    case 'rule':
      return [paragraph(textNodes('---'))];
    case 'taskList':
      return [{ type: 'bulletList', content: content.map(asListItem) }];
    case 'tableRow':
      return content.every((cell) => childrenOf(cell).every(holdsInline)) ? [asLine(content)] : content;
    case 'mediaGroup':
      return content.map((media) => ({ type: 'mediaSingle', attrs: { layout: 'center' }, content: [media] }));
    case 'blockCard':
    case 'embedCard':
      return [paragraph([{ type: 'inlineCard', attrs: { url: node.attrs?.url } }])];
    default:
      return content;
  }
}

function inBold(node: AdfNode): AdfNode {
  if (node.type !== 'text' || markOf(node, 'code') || markOf(node, 'strong')) return node;
  return { ...node, marks: [...(node.marks ?? []), { type: 'strong' }] };
}

function asListItem(task: AdfNode): AdfNode {
  if (task.type === 'taskList') return { type: 'listItem', content: simplify(task) };
  const box = textNodes(task.attrs?.state === 'DONE' ? '[x] ' : '[ ] ');
  return { type: 'listItem', content: [paragraph(joinTexts([...box, ...childrenOf(task)]))] };
}

function asLine(cells: AdfNode[]): AdfNode {
  const words = cells.flatMap((cell) => [...textNodes(' | '), ...asOneParagraph(childrenOf(cell))]);
  return paragraph(joinTexts(words.slice(1)));
}
