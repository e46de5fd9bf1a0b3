import { END, type Placeholders, labelOf } from './placeholders.js';
import {
  type AdfNode,
  attribute,
  childrenOf,
  holdsInline,
  joinTexts,
  linkTo,
  markOf,
  paragraph,
  runsOf,
  textNodes,
  wordsOf,
} from './nodes.js';

/** Puts back the nodes that placeholders stand for. One whose node Jira no longer has becomes text. */
export function restore(blocks: AdfNode[], placeholders: Placeholders): AdfNode[] {
  const root: AdfNode[] = [];
  const frames: AdfNode[][] = [];
  for (const block of blocks.flatMap((whole) => splitAtBlocks(whole, placeholders))) {
    const siblings = frames.at(-1) ?? root;
    const name = block.type === 'paragraph' ? targetOf(childrenOf(block)[0]) : undefined;
    const found = placeholders.find(name);
    if (name === END) frames.pop();
    else if (found?.role === 'block') siblings.push(found.node, ...newWords(found.node, block).map(asParagraph));
    else if (found?.role === 'frame') {
      const content = newWords(found.node, block).map(asParagraph);
      siblings.push({ ...found.node, content });
      frames.push(content);
    } else siblings.push(restoreInside(block, placeholders));
  }
  return root;
}

function asParagraph(node: AdfNode): AdfNode {
  return paragraph([node]);
}

function targetOf(node: AdfNode | undefined): string | undefined {
  const href = attribute(markOf(node, 'link'), 'href');
  return href?.startsWith('jira:') ? href : undefined;
}

/** People write right beside the link of a panel or a picture, but neither can be in a paragraph. */
function splitAtBlocks(block: AdfNode, placeholders: Placeholders): AdfNode[] {
  if (block.type !== 'paragraph') return [block];
  const blockName = (node: AdfNode): string | undefined => {
    const name = targetOf(node);
    const role = placeholders.find(name)?.role;
    return name === END || role === 'block' || role === 'frame' ? name : undefined;
  };
  const runs = runsOf(childrenOf(block), blockName);
  if (runs.length <= 1) return [block];
  const isWords = (node: AdfNode): boolean => node.type !== 'hardBreak' && node.text?.trim() !== '';
  return runs
    .filter((run) => run.some(isWords))
    .map((run) => paragraph(run.slice(run.findIndex(isWords), run.findLastIndex(isWords) + 1)));
}

function restoreInside(block: AdfNode, placeholders: Placeholders): AdfNode {
  if (!block.content || block.type === 'codeBlock') return block;
  if (!holdsInline(block)) return { ...block, content: restore(block.content, placeholders) };
  const content = runsOf(block.content, targetOf).flatMap((run) => {
    const found = placeholders.find(targetOf(run[0]));
    if (found?.role !== 'inline') return run.map((node) => restoreStyle(node, placeholders));
    const { node } = found;
    const [words] = newWords(node, paragraph(run));
    if (!words) return [node];
    return node.type === 'status' ? [{ ...node, attrs: { ...node.attrs, text: words.text } }] : [node, words];
  });
  return { ...block, content: joinTexts(content) };
}

/** A label can't change its node, so what someone wrote in its place is added. */
function newWords(node: AdfNode, label: AdfNode): AdfNode[] {
  return wordsOf(label) === labelOf(node) ? [] : textNodes(wordsOf(label));
}

function restoreStyle(node: AdfNode, placeholders: Placeholders): AdfNode {
  const link = markOf(node, 'link');
  const title = attribute(link, 'title');
  const name = targetOf(node) ?? (title?.startsWith('jira:') ? title : undefined);
  if (name === undefined) return node;
  const found = placeholders.find(name);
  const styles = found?.role === 'style' ? (found.node.marks ?? []) : [];
  const marks = [
    ...(node.marks ?? []).filter((mark) => mark !== link),
    ...(name === title ? [linkTo(attribute(link, 'href') ?? '')] : []),
    ...styles.filter(({ type }) => type === 'annotation' || !markOf(node, 'code')),
  ];
  return { ...node, marks };
}
