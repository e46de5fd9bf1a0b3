import MarkdownIt from 'markdown-it';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';

const TOP_HEADING = 3;

const markdown = new MarkdownIt({ html: false, linkify: true, breaks: true });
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

/** The only place where the page sets HTML. */
export function Markdown({ text }: { text: string }): VNode {
  const html = useMemo(() => markdown.render(text), [text]);
  return <div class="prose" dangerouslySetInnerHTML={{ __html: html }} />;
}
