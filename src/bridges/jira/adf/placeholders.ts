// What Markdown lacks is shown as a link, such as [@Ann](jira:mention/3f2a91c0), and is looked up again in the
// description that Jira holds. A panel or the like has a link before its text and one after, so the text can be edited.
import { hexDigest } from '../../../../merge/hash.js';
import {
  type AdfNode,
  asOneParagraph,
  attribute,
  childrenOf,
  EMPHASES,
  holdsInline,
  LINE_BREAK,
  linkTo,
  markOf,
  paragraph,
  textNodes,
  wordsOf,
} from './nodes.js';

export const END = 'jira:end';

const IN_MARKDOWN = ['blockquote', 'bulletList', 'orderedList', 'listItem', 'taskList'];
const MEDIA = ['mediaSingle', 'mediaGroup'];
const MARKDOWN_MARKS = [...EMPHASES, 'code', 'link'];

interface Original {
  /** A `frame` is kept without its content, and a `style` is only marks. */
  role: 'inline' | 'block' | 'frame' | 'style';
  node: AdfNode;
}

export class Placeholders {
  readonly #nodes = new Map<string, Original>();

  /** The blocks with only what Markdown has. */
  hide(blocks: AdfNode[]): AdfNode[] {
    return blocks.flatMap((block) => this.#hideBlock(block));
  }

  /** If someone in Jira has removed the first of two equal nodes, the second has its name. */
  find(name: string | undefined): Original | undefined {
    return name === undefined ? undefined : (this.#nodes.get(name) ?? this.#nodes.get(name.replace(/-\d+$/, '')));
  }

  #hideBlock(node: AdfNode): AdfNode[] {
    const { content = [], ...frame } = node;
    if (node.type === 'rule' || node.type === 'codeBlock') return [node];
    if (node.type === 'blockTaskItem')
      return this.hide([{ ...node, type: 'taskItem', content: asOneParagraph(content) }]);
    if (holdsInline(node) && node.type !== 'decisionItem')
      return [{ ...node, content: content.flatMap((child) => this.#hideInline(child)) }];
    if (IN_MARKDOWN.includes(node.type)) return [{ ...node, content: this.hide(content) }];
    if (node.type === 'table' && isGrid(content)) {
      const hideCell = (cell: AdfNode): AdfNode => ({ ...cell, content: this.hide(childrenOf(cell)) });
      return [{ ...node, content: content.map((row) => ({ ...row, content: childrenOf(row).map(hideCell) })) }];
    }
    if (!node.content || MEDIA.includes(node.type)) return [paragraph(this.#linkFor('block', node))];
    const isInline = node.type === 'decisionItem' || content.some(({ type }) => type === 'text');
    return [
      paragraph(this.#linkFor('frame', frame)),
      ...this.hide(isInline ? [paragraph(content)] : content),
      paragraph(textNodes(`end of ${nameOf(node)}`, [linkTo(END)])),
    ];
  }

  #hideInline(node: AdfNode): AdfNode[] {
    if (node.type === 'hardBreak') return [LINE_BREAK];
    const url = attribute(node, 'url');
    if (node.type === 'inlineCard' && /^https?:[^\s<>]+$/.test(url ?? '')) return [{ type: node.type, attrs: { url } }];
    if (node.type !== 'text') return this.#linkFor('inline', node);
    const marks = node.marks ?? [];
    const shown = marks.filter(({ type }) => MARKDOWN_MARKS.includes(type) && type !== 'link');
    const styles = marks.filter(({ type }) => !MARKDOWN_MARKS.includes(type));
    const link = markOf(node, 'link');
    const href = attribute(link, 'href');
    const style = styles[0] && this.#keep('style', { type: styles[0].type, marks: styles });
    // Links can't be nested, so a styled link names its style in its title.
    if (href !== undefined) shown.push(linkTo(href, style ?? attribute(link, 'title')));
    else if (style !== undefined) shown.push(linkTo(style));
    return textNodes(wordsOf(node), shown);
  }

  #linkFor(role: Original['role'], node: AdfNode): AdfNode[] {
    return textNodes(labelOf(node), [linkTo(this.#keep(role, node))]);
  }

  #keep(role: Original['role'], node: AdfNode): string {
    const first = `jira:${node.type}/${hexDigest('sha256', identityOf(node)).slice(0, 8)}`;
    let name = first;
    // Equal links in a row would be read as one, which only suits a style.
    if (role !== 'style') for (let count = 2; this.#nodes.has(name); count++) name = `${first}-${count}`;
    this.#nodes.set(name, { role, node });
    return name;
  }
}

export function labelOf(node: AdfNode): string {
  const day = new Date(Number(attribute(node, 'timestamp')));
  if (!Number.isNaN(day.getTime())) return day.toISOString().slice(0, 10);
  const details = [detailOf(node), ...childrenOf(node).map((child) => detailOf(child) ?? wordsOf(child))];
  const described = [nameOf(node), details.filter(Boolean).join(', ')].filter(Boolean).join(': ');
  const label = attribute(node, 'text') ?? attribute(node, 'shortName') ?? described;
  return label.replace(/\s+/g, ' ').trim() || described;
}

function detailOf(node: AdfNode): string | undefined {
  return ['title', 'panelType', 'alt', 'url', 'extensionKey'].map((name) => attribute(node, name)).find(Boolean);
}

function nameOf({ type }: AdfNode): string {
  return type.startsWith('media') ? 'attachment' : type.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

/** Jira reorders keys, and its editor hands out new `localId`s, though nothing has changed. */
function identityOf(node: AdfNode): string {
  const keys = new Set<string>();
  JSON.stringify(node, (key, value: unknown) => {
    if (key !== 'localId') keys.add(key);
    return value;
  });
  return JSON.stringify(node, [...keys].toSorted());
}

/** Whether a table of Markdown can show these rows. */
function isGrid(rows: AdfNode[]): boolean {
  const width = childrenOf(rows[0]).length;
  const isSimple = (cell: AdfNode): boolean =>
    ['colspan', 'rowspan'].every((span) => (attribute(cell, span) ?? '1') === '1') &&
    childrenOf(cell).length === 1 &&
    childrenOf(cell)[0]?.type === 'paragraph';
  return width > 0 && rows.every((row) => childrenOf(row).length === width && childrenOf(row).every(isSimple));
}
