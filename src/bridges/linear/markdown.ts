import MarkdownIt from 'markdown-it';

const parser = new MarkdownIt();
const SELF_LINK = /<a href="(?:https?:\/\/|mailto:)?([^"]*)">(?:https?:\/\/)?([^<]*)<\/a>/g;

/** Linear keeps a document and not its Markdown, so `- a` comes back as `* a`, and a bare URL as a link. */
export function isSameDocument(a: string, b: string): boolean {
  return a === b || canonical(a) === canonical(b);
}

/** The rendered text, without what Linear changes. Blocks of code, the odd parts, count to the last space. */
function canonical(markdown: string): string {
  const parts = parser.render(markdown).split(/(<pre>[^]*?<\/pre>)/);
  return parts.map((part, index) => (index % 2 === 1 ? part : plainProse(part))).join('');
}

function plainProse(html: string): string {
  return html
    .replace(SELF_LINK, (link, target: string, text: string) =>
      parser.normalizeLinkText(target) === parser.normalizeLinkText(text) ? link.replace(/<[^>]*>/g, '') : link,
    )
    .replace(/<\/?p>|<br>/g, ' ')
    .replace(/\s+/g, ' ')
    .replace(/ ?(<\/?(?:[ou]l|li|blockquote|h\d)\b[^>]*>) ?/g, '$1')
    .replaceAll('<li>[X]', '<li>[x]')
    .trim();
}
