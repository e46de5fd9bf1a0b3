import markdownIt, { type MarkdownIt, type StateInline, type Token } from 'markdown-it';
import {
  type AdfNode,
  childrenOf,
  joinTexts,
  LINE_BREAK,
  linkTo,
  type Mark,
  paragraph,
  textNodes,
  wordsOf,
} from './nodes.js';

const BLOCKS: Record<string, string> = {
  blockquote_open: 'blockquote',
  bullet_list_open: 'bulletList',
  ordered_list_open: 'orderedList',
  list_item_open: 'listItem',
  paragraph_open: 'paragraph',
  heading_open: 'heading',
  table_open: 'table',
  tr_open: 'tableRow',
  th_open: 'tableHeader',
  td_open: 'tableCell',
};
const MARKS: Record<string, string> = { strong_open: 'strong', em_open: 'em', s_open: 'strike' };
const BOX = /^\[([ xX])\](?: |$)/;

const definitionFinder = newParser();
// A definition such as `[1]: https://example.com` stays in the text, or one that nothing uses would vanish.
const parser = newParser().disable('reference');

/** Markdown as nodes. They may be nested in ways that Jira refuses, which `fit` corrects. */
export function readMarkdown(markdown: string): AdfNode[] {
  const definitions = {};
  if (markdown.includes(']:')) definitionFinder.parse(markdown, definitions);
  return readBlocks(parser.parse(markdown, definitions).values());
}

export function readLine(markdown: string): AdfNode[] {
  return readBlocks(parser.parseInline(markdown, {}).values());
}

/** HTML is off, so that `Vec<T>` and comments arrive as the text that they are. */
function newParser(): MarkdownIt {
  const created = markdownIt({ html: false });
  // Nothing is shown here, and a `file:` link must get back to Jira as a link.
  created.validateLink = () => true;
  created.normalizeLink = (url) => url;
  created.normalizeLinkText = (text) => text;
  created.inline.ruler.push('br', readBreakTag);
  return created;
}

/** The only way to break a line in a table or a heading. */
function readBreakTag(state: StateInline, isSilent: boolean): boolean {
  if (!state.src.startsWith('<br>', state.pos)) return false;
  if (!isSilent) state.push('hardbreak', 'br', 0);
  state.pos += '<br>'.length;
  return true;
}

/** Reads up to the token that closes the enclosing block. */
function readBlocks(tokens: Iterator<Token>): AdfNode[] {
  const nodes: AdfNode[][] = [];
  for (let next = tokens.next(); !next.done && next.value.nesting !== -1; next = tokens.next()) {
    const token = next.value;
    nodes.push(token.nesting === 1 ? container(token, readBlocks(tokens)) : leaf(token));
  }
  return nodes.flat();
}

function container(token: Token, content: AdfNode[]): AdfNode[] {
  const type = BLOCKS[token.type];
  if (type === undefined) return content;
  if (type === 'heading') return [{ type, attrs: { level: Number(token.tag.slice(1)) }, content }];
  if (type === 'orderedList') return [{ type, attrs: { order: Number(token.attrGet('start') ?? 1) }, content }];
  if (type === 'tableHeader' || type === 'tableCell') return [{ type, content: [paragraph(content)] }];
  if (type === 'bulletList' && content.every(isTask)) return [{ type: 'taskList', content: content.flatMap(asTask) }];
  return [{ type, content }];
}

function leaf(token: Token): AdfNode[] {
  if (token.type === 'inline') return joinTexts(readInline(token.children ?? [], []));
  if (token.type === 'hr') return [{ type: 'rule' }];
  const language = token.info.trim() || undefined;
  return [{ type: 'codeBlock', attrs: { language }, content: textNodes(token.content.replace(/\n$/, '')) }];
}

function isTask(item: AdfNode): boolean {
  const [first, ...rest] = childrenOf(item);
  const start = childrenOf(first)[0];
  const hasBox = first?.type === 'paragraph' && start !== undefined && !start.marks && BOX.test(wordsOf(start));
  return hasBox && rest.every(({ type }) => type === 'taskList');
}

/** In Jira, a nested list of tasks follows its task rather than lying in it. */
function asTask(item: AdfNode): AdfNode[] {
  const [first, ...nested] = childrenOf(item);
  const [start, ...rest] = childrenOf(first);
  const words = start?.text ?? '';
  const state = words.startsWith('[ ]') ? 'TODO' : 'DONE';
  return [{ type: 'taskItem', attrs: { state }, content: [...textNodes(words.replace(BOX, '')), ...rest] }, ...nested];
}

function readInline(tokens: Token[], outer: Mark[]): AdfNode[] {
  const open = [...outer];
  return tokens.flatMap((token, index): AdfNode[] => {
    if (token.nesting === 1) open.push(markFor(token));
    if (token.nesting === -1) open.pop();
    const marks = [...new Map(open.map((mark) => [mark.type, mark])).values()];
    const isEmptyLink = token.type === 'link_open' && tokens[index + 1]?.type === 'link_close';
    if (isEmptyLink) return textNodes(String(token.attrGet('href')), marks);
    if (token.nesting !== 0) return [];
    if (token.type === 'softbreak' || token.type === 'hardbreak') return [LINE_BREAK];
    if (token.type === 'image') return readImage(token, marks);
    // Jira lets code be a link, but not bold.
    if (token.type === 'code_inline')
      return textNodes(token.content, [{ type: 'code' }, ...marks.filter(({ type }) => type === 'link')]);
    const isCard = tokens[index - 1]?.markup === 'autolink' && tokens[index - 1]?.nesting === 1;
    if (isCard && /^https?:/.test(token.content)) return [{ type: 'inlineCard', attrs: { url: token.content } }];
    return textNodes(token.content, marks);
  });
}

function markFor(token: Token): Mark {
  const type = MARKS[token.type];
  if (type !== undefined) return { type };
  const title = token.attrGet('title');
  return linkTo(String(token.attrGet('href') ?? token.attrGet('src')), title === null ? undefined : String(title));
}

/** Jira has no picture inside a line, so it becomes "!" and a link, which is the same Markdown again. */
function readImage(token: Token, marks: Mark[]): AdfNode[] {
  const link = markFor(token);
  const label = readInline(token.children ?? [], [...marks, link]);
  return [...textNodes('!', marks), ...(label.length > 0 ? label : textNodes(String(token.attrGet('src')), [link]))];
}
