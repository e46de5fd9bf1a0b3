// Sorts a plan's lines by kind. A Markdown parser would be too strict: it reads an indented task as code, a line
// above `---` as a heading, and all that follows an unclosed fence as part of it.
import { PHASE_NUMBER } from './phases.js';

export interface Line {
  number: number;
  kind: 'text' | 'blank' | 'heading' | 'rule' | 'code' | 'comment';
  /** As it is written, but for comments. */
  raw: string;
  /** Without the indent, or a heading's marks. */
  text: string;
  indent: number;
  /** Of a heading, from 1. Other lines have 0. */
  level: number;
}

const FENCE = /^\s*(`{3,}(?!.*`)|~{3,}(?!.*~))/;
const FRONT_MATTER = /^---\s*\n[\w-]+:/;
const CODE_SPAN = /`[^`]*`/g;
const BOLD_HEADING_LEVEL = 7;

export function scanLines(text: string): Line[] {
  // Text that is pasted from a page has spaces that don't break.
  const raws = text.replaceAll('\u00A0', ' ').split('\n');
  const lines: Line[] = [];
  const add = (raw: string, kind?: Line['kind']): void => {
    const indent = raw.slice(0, raw.length - raw.trimStart().length).replaceAll('\t', '    ').length;
    const line: Line = { number: lines.length + 1, kind: kind ?? 'text', raw, text: raw.trim(), indent, level: 0 };
    lines.push(kind ? line : { ...line, ...classify(line, raws[line.number] ?? '') });
  };
  const addUpTo = (last: number, kind: Line['kind']): void => {
    for (const raw of raws.slice(lines.length, last + 1)) add(raw, kind);
  };
  const neverClosed = new Set<string>();
  const endOf = (opener: string): number => {
    if (neverClosed.has(opener)) return -1;
    for (let index = lines.length + 1; index < raws.length; index++)
      if (closes(opener, raws[index] ?? '')) return index;
    neverClosed.add(opener);
    return -1;
  };
  if (FRONT_MATTER.test(text)) addUpTo(endOf('---'), 'comment');
  while (lines.length < raws.length) {
    const written = raws[lines.length] ?? '';
    const fence = FENCE.exec(written)?.[1];
    const fenceEnd = fence ? endOf(fence) : -1;
    if (fenceEnd >= 0) {
      addUpTo(fenceEnd, 'code');
      continue;
    }
    const raw = written.replace(/(`[^`]*`)|<!--.*?-->/g, '$1');
    const opening = raw.replace(CODE_SPAN, (span) => ' '.repeat(span.length)).indexOf('<!--');
    const commentEnd = opening < 0 ? -1 : endOf('<!--');
    const shown = commentEnd < 0 ? raw : raw.slice(0, opening);
    if (shown.trim() === '' && written.trim() !== '') add(written, 'comment');
    else add(shown);
    addUpTo(commentEnd, 'comment');
  }
  return lines;
}

/** Without their common indent, and with no blank lines in a row outside code. */
export function joinLines(lines: readonly Line[]): string {
  const shown = lines.filter(({ kind }) => kind !== 'comment' && kind !== 'rule');
  const margin = shown.reduce((least, { text, indent }) => (text ? Math.min(least, indent) : least), Infinity);
  return shown
    .filter(({ kind }, index) => kind !== 'blank' || shown[index - 1]?.kind !== 'blank')
    .map(({ raw, text, indent }) => text && ' '.repeat(indent - margin) + raw.trim())
    .join('\n')
    .replace(/^\n|\n$/g, '');
}

function closes(opener: string, raw: string): boolean {
  return opener === '<!--' ? raw.includes('-->') : raw.trim().startsWith(opener) && /^[-`~]+$/.test(raw.trim());
}

function classify({ text, indent }: Line, below: string): Partial<Line> {
  if (text === '') return { kind: 'blank' };
  if (/^[-*_=][-*_= ]{2,}$/.test(text)) return { kind: 'rule' };
  const [, marks, title = ''] = /^(#{1,6})(?:\s+|(?=phase))([^\s#].*)/i.exec(text) ?? [];
  if (marks) return { kind: 'heading', level: marks.length, text: title.replace(/\s#+$/, '').trim() };
  if (/^===+\s*$/.test(below)) return { kind: 'heading', level: 1 };
  if (indent > 0 || /^[-*+>|]\s/.test(text) || !PHASE_NUMBER.test(text)) return {};
  if (/^---+\s*$/.test(below) && !text.startsWith('*')) return { kind: 'heading', level: 2 };
  return /^\*\*[^*]+\*\*$/.test(text) ? { kind: 'heading', level: BOLD_HEADING_LEVEL } : {};
}
