import { type AdfNode, childrenOf, holdsInline, isCell } from './nodes.js';

/**
 * Takes from the old blocks what Markdown doesn't show. A block with the same text is the old one itself. An edited
 * one in an old one's place keeps its settings: a centred paragraph stays centred, and a column keeps its width.
 */
export function reuse(blocks: AdfNode[], old: AdfNode[], textOf: (node: AdfNode) => string): AdfNode[] {
  const oldTexts: (string | undefined)[] = old.map(textOf);
  const same = blocks.map((block) => {
    // Two cells may have the same text, and differ in width or colour.
    if (isCell(block) && blocks.length === old.length) return -1;
    const index = oldTexts.indexOf(textOf(block));
    if (index >= 0) oldTexts[index] = undefined;
    return index;
  });
  const isFree = (index: number): boolean => oldTexts[index] !== undefined;
  let next = 0;
  const takeEmptyLines = (): AdfNode[] => {
    const first = next;
    while (isFree(next) && isEmptyLine(old[next])) oldTexts[next++] = undefined;
    return old.slice(first, next);
  };
  const leading = blocks.some(isEmptyLine) ? [] : takeEmptyLines();
  const reused = blocks.flatMap((block, position) => {
    const index = same[position] ?? -1;
    const former = old[index < 0 ? next : index];
    if (!former || (index < 0 && !(isFree(next) && isSameKind(former, block)))) return [block];
    if (index < 0) oldTexts[next] = undefined;
    next = (index < 0 ? next : index) + 1;
    return [index < 0 ? withSettingsOf(former, block, textOf) : former, ...takeEmptyLines()];
  });
  return [...leading, ...reused];
}

function isEmptyLine(node: AdfNode | undefined): boolean {
  return node?.type === 'paragraph' && childrenOf(node).length === 0;
}

function isSameKind(former: AdfNode, block: AdfNode): boolean {
  return former.type === block.type || (isCell(former) && isCell(block));
}

function withSettingsOf(former: AdfNode, block: AdfNode, textOf: (node: AdfNode) => string): AdfNode {
  if (!block.content || block.type.startsWith('media')) return block;
  const isText = holdsInline(block) || block.type === 'codeBlock';
  const content = isText ? block.content : reuse(block.content, childrenOf(former), textOf);
  const attrs = { ...former.attrs, ...block.attrs, localId: former.attrs?.localId ?? block.attrs?.localId };
  return { ...former, ...block, type: former.type, ...((former.attrs ?? block.attrs) && { attrs }), content };
}
