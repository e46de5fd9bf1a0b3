import { isDeepStrictEqual } from 'node:util';
import {
  type AdfNode,
  attribute,
  EMPHASES,
  joinTexts,
  LINE_BREAK,
  markOf,
  paragraph,
  runsOf,
  textNodes,
  wordsOf,
} from './nodes.js';
import { readLine, readMarkdown } from './read-markdown.js';

interface Spelling {
  escape: (text: string) => string;
  em: string;
}

const PLAINEST_FIRST: Spelling[] = [
  { escape: (text) => text, em: '*' },
  { escape: withBackslashes, em: '*' },
  { escape: withBackslashes, em: '_' },
];
const SAFEST: Spelling = { escape: withSafeEnds, em: '_' };

/** The plainest Markdown that reads back as these nodes: `my_var` and `2 * 3` get no backslash, but `*a*` does. */
export function writeInline(content: AdfNode[], place: 'paragraph' | 'line'): string {
  const nodes = tidy(content);
  if (nodes.length === 0) return '';
  for (const spelling of PLAINEST_FIRST) {
    const written = spell(nodes, spelling, place);
    const isRight =
      place === 'line'
        ? written === written.trim() && isDeepStrictEqual(readLine(written), nodes)
        : isDeepStrictEqual(readMarkdown(written), [paragraph(nodes)]);
    if (isRight) return written;
  }
  return spell(nodes, SAFEST, place);
}

/** Drops what nobody sees and Markdown can't say: the bold of the space in "**Note: **", or a final line break. */
function tidy(content: AdfNode[]): AdfNode[] {
  const words = joinTexts(content).flatMap((node) => {
    if (node.type !== 'text') return [node];
    const parts = wordsOf(node).split(markOf(node, 'code') ? /(\r?\n)/ : /(\r?\n|[^\S\r\n]+)/);
    return parts.flatMap((part) => (part.endsWith('\n') ? [LINE_BREAK] : textNodes(part, node.marks)));
  });
  const runs = runsOf(words, isBlank);
  const tidied = runs.flatMap((run, index) => {
    if (!isBlank(run[0])) return run;
    const neighbours = [runs[index - 1]?.at(-1), runs[index + 1]?.[0]];
    if (!neighbours[1]) return [];
    const lastBreak = run.findLastIndex(isBreak);
    const startsLine = lastBreak >= 0 || !neighbours[0];
    const lastLine = run.slice(lastBreak + 1).map(wordsOf);
    const isStraySpace = startsLine && lastLine.join('') === ' ';
    const shown = run.filter((node, at) => (at > lastBreak ? !isStraySpace : isBreak(node) && neighbours[0]));
    const stays = (type: string): boolean =>
      !EMPHASES.includes(type) || (lastBreak < 0 && neighbours.every((neighbour) => markOf(neighbour, type)));
    return shown.map((node) => (node.marks ? { ...node, marks: node.marks.filter(({ type }) => stays(type)) } : node));
  });
  return joinTexts(tidied);
}

function isBreak({ type }: AdfNode): boolean {
  return type === 'hardBreak';
}

function isBlank(node: AdfNode): boolean {
  return isBreak(node) || (node.text?.trim() === '' && !markOf(node, 'code') && !markOf(node, 'link'));
}

function spell(nodes: AdfNode[], spelling: Spelling, place: 'paragraph' | 'line'): string {
  const lines = runsOf(nodes, isBreak).map((run) => {
    if (!isBreak(run[0])) return spellLinks(run, spelling);
    // An empty line would end the paragraph, so it holds a backslash.
    return place === 'line' ? '<br>'.repeat(run.length) : `\n${'\\\n'.repeat(run.length - 1)}`;
  });
  return lines.join('');
}

function spellLinks(nodes: AdfNode[], spelling: Spelling): string {
  const parts = runsOf(nodes, (node) => JSON.stringify(markOf(node, 'link'))).map((run) => {
    const link = markOf(run[0], 'link');
    const label = spellEmphasis(run, spelling);
    if (!link) return label;
    const href = (attribute(link, 'href') ?? '').replace(/[\\<>]|&(?=#?\w+;)/g, '\\$&');
    const title = attribute(link, 'title')?.replace(/[\\"&]/g, '\\$&');
    return `[${label}](${/^$|[\s()]/.test(href) ? `<${href}>` : href}${title === undefined ? '' : ` "${title}"`})`;
  });
  return parts.join('');
}

function spellEmphasis(nodes: AdfNode[], spelling: Spelling): string {
  const signs: Record<string, string> = { strong: '**', em: spelling.em, strike: '~~' };
  const open: string[] = [];
  let written = '';
  for (const node of [...nodes, undefined]) {
    while (open.some((type) => !markOf(node, type))) written += signs[open.pop() ?? ''];
    const opening = EMPHASES.filter((type) => markOf(node, type) && !open.includes(type));
    open.push(...opening);
    if (node) written += opening.map((type) => signs[type]).join('') + spellNode(node, spelling);
  }
  return written;
}

function spellNode(node: AdfNode, { escape }: Spelling): string {
  if (node.type === 'inlineCard') return `<${attribute(node, 'url')}>`;
  const text = wordsOf(node);
  if (!markOf(node, 'code')) return escape(text);
  const ticks = backticksAround(text, 1);
  const padding = /^`|`$|^ .*[^ ].* $/s.test(text) ? ' ' : '';
  return ticks + padding + text + padding + ticks;
}

export function backticksAround(code: string, least: number): string {
  return '`'.repeat((code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

function withBackslashes(text: string): string {
  return text
    .replace(/[\\`*[\]~]|(?<![a-z\d])_|_(?![a-z\d])|<(?=\S)|&(?=#?\w+;)|^[-+#>=:]|(?<=^\d+)[.)]/gi, '\\$&')
    .replace(/^\s(?=\s)/, asEntity);
}

/** In `a**(b)**` the stars are no emphasis, as they stand between a letter and a sign. An entity counts as a sign. */
function withSafeEnds(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]|\r|^.|.$/gsu, (character) =>
    /[!-/:-@[-`{-~]/.test(character) ? `\\${character}` : asEntity(character),
  );
}

function asEntity(character: string): string {
  return `&#${character.codePointAt(0)};`;
}
