// Markdown's readers make a link of a bare URL. Jira does so only in its editor.
import { type AdfNode, attribute, joinTexts, linkTo, markOf, textNodes, wordsOf } from './nodes.js';

const URL_IN_TEXT = /(\bhttps?:\/\/[^\s<>"]*[\w/=#-])/;

export function linkUrls(node: AdfNode): AdfNode[] {
  if (node.type === 'codeBlock' || markOf(node, 'code') || markOf(node, 'link')) return [node];
  if (node.content) return [{ ...node, content: node.content.flatMap(linkUrls) }];
  if (node.type !== 'text') return [node];
  return wordsOf(node)
    .split(URL_IN_TEXT)
    .flatMap((part, index) => textNodes(part, [...(node.marks ?? []), ...(index % 2 === 1 ? [linkTo(part)] : [])]));
}

/** Takes off the links that `linkUrls` would put back. */
export function unlinkUrls(node: AdfNode): AdfNode {
  if (!node.content) return node;
  const content = joinTexts(node.content).map((child, index, siblings) => {
    const link = markOf(child, 'link');
    if (!link || child.type !== 'text') return unlinkUrls(child);
    const around = [siblings[index - 1]?.text?.slice(-1), child.text, siblings[index + 1]?.text].join('');
    const isBare = [attribute(link, 'href'), URL_IN_TEXT.exec(around)?.[0]].every((url) => url === child.text);
    if (!isBare || markOf(child, 'code') || attribute(link, 'title') !== undefined) return child;
    return { ...child, marks: (child.marks ?? []).filter((mark) => mark !== link) };
  });
  return { ...node, content };
}
