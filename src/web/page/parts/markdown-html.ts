import MarkdownIt from 'markdown-it';
import { splitAtWords } from '../../../text/id-words.js';
import { issueLink } from '../data/route.js';

export type Mentions = Record<string, string>;

const TOP_HEADING = 3;
const BOX = /^\[[ xX]\](?:\s+|$)/;

const markdown = new MarkdownIt({ html: false, linkify: true, breaks: true });
const { escapeHtml } = markdown.utils;
// Loading an image would tell its host who reads the issue, so it is shown as a link.
markdown.disable('image');
// File names such as README.md would count as sites.
markdown.linkify.set({ fuzzyLink: false, fuzzyEmail: false });
markdown.validateLink = (url) => /^(?:https?:\/\/|mailto:)/i.test(url);
markdown.core.ruler.push('fit-the-page', ({ tokens }) => {
  for (const token of tokens.flatMap((block) => [block, ...(block.children ?? [])])) {
    if (token.type.startsWith('heading_')) token.tag = `h${Math.min(6, Number(token.tag[1]) + TOP_HEADING - 1)}`;
    // The content security policy forbids the `style` that aligns a column.
    if (token.attrGet('style')) token.attrs = [['data-style', String(token.attrGet('style'))]];
    if (token.type !== 'link_open') continue;
    token.attrSet('target', '_blank');
    token.attrSet('rel', 'noopener noreferrer');
  }
});

markdown.core.ruler.push('task-boxes', ({ tokens }) => {
  for (const [index, { children, content }] of tokens.entries()) {
    const first = children?.[0];
    // Both, since the source tells an escaped bracket from a box.
    if (tokens[index - 2]?.type !== 'list_item_open' || !first || !BOX.test(content) || !BOX.test(first.content))
      continue;
    tokens[index - 2]?.attrSet('class', 'task');
    first.content = first.content.replace(BOX, '');
    first.meta = { isDone: content[1] !== ' ' };
  }
});
markdown.renderer.rules.text = (tokens, index, _, env) => {
  const { content = '', level = 0, meta } = tokens[index] ?? {};
  // Only a link or an emphasis raises the level, so most texts need no search.
  const isInLink =
    level > 0 && tokens.slice(0, index).findLast(({ type }) => type.startsWith('link_'))?.type === 'link_open';
  const text = isInLink ? escapeHtml(content) : withIssueLinks(content, env?.mentions as Mentions);
  return meta ? box(Boolean(meta.isDone)) + text : text;
};
// A box that scrolls must take the focus, or the keyboard can't move it.
markdown.renderer.rules.table_open = () =>
  '<div class="table-box" role="group" aria-label="Table" tabindex="0"><table>';
markdown.renderer.rules.table_close = () => '</table></div>';

export function toHtml(text: string, mentions: Mentions): string {
  return markdown.render(text, { mentions });
}

function withIssueLinks(text: string, mentions: Mentions): string {
  const link = (word: string): string =>
    `<a href="${escapeHtml(issueLink(mentions[word] ?? ''))}">${escapeHtml(word)}</a>`;
  return splitAtWords(text)
    .map((word) => (Object.hasOwn(mentions, word) ? link(word) : escapeHtml(word)))
    .join('');
}

function box(isDone: boolean): string {
  return `<input type="checkbox" disabled ${isDone ? 'checked aria-label="Done"' : 'aria-label="To do"'}>`;
}
