import { stringsOf, textOf } from '../../merge/codec/json.js';
import { escapeCharacter, REORDERING_MARKS } from '../text/escape.js';
import type { MemoryEntry } from './memory-types.js';

const LINE_BREAK = /\r\n|[\n\r\v\f\u0085\u2028\u2029]/;

/** One section of a page. The text is quoted and its markup disarmed, so it can't start a section of its own. */
export function renderEntry(entry: MemoryEntry): string {
  const tags = stringsOf(entry.tags).toSorted();
  const facts = [
    entry.id,
    `score ${entry.score.toFixed(1)}`,
    entry.recurrence_count === 1 ? '1 session' : `${entry.recurrence_count} sessions`,
    ...(entry.scope === 'feature' ? [`only on ${branchesOf(entry).join(', ')}`] : []),
    ...(tags.length > 0 ? [`tags: ${tags.join(', ')}`] : []),
  ];
  const content = textOf(entry.content).trim();
  const rest = `\n\n${oneLine(facts.join(' · '))}\n`;
  if (isOneLiner(entry)) return `## ${oneLine(content)}${rest}`;
  const quoted = content.split(LINE_BREAK).map((line) => `> ${disarm(line)}`.trimEnd());
  return `## ${oneLine(textOf(entry.title))}${rest}\n${quoted.join('\n')}\n`;
}

/** An item of a list, where room is short. */
export function renderBriefly(entry: MemoryEntry): string {
  const content = textOf(entry.content).trim();
  const title = isTitleFromContent(entry) ? '' : `${oneLine(textOf(entry.title))}: `;
  return `- ${title}${content.split(LINE_BREAK).map(disarm).join('\n  > ')}\n`;
}

function isOneLiner(entry: MemoryEntry): boolean {
  return isTitleFromContent(entry) && !LINE_BREAK.test(textOf(entry.content).trim());
}

/** The default title is the first line, cut short with "…" if that is long. */
function isTitleFromContent(entry: MemoryEntry): boolean {
  const title = textOf(entry.title);
  const [first = ''] = textOf(entry.content).trim().split(LINE_BREAK);
  return title.endsWith('…') ? first.startsWith(title.slice(0, -1)) : first.trim() === title.trim();
}

export function branchesOf(entry: MemoryEntry): string[] {
  return [...new Set([...stringsOf(entry.branch), ...stringsOf(entry.branches)])].toSorted();
}

function oneLine(text: string): string {
  return disarm(text.split(LINE_BREAK).join(' '));
}

function disarm(line: string): string {
  return line
    .replace(/(?!\t)\p{Cc}/gu, ' ')
    .replace(REORDERING_MARKS, escapeCharacter)
    .replace(/<(?=[a-z!/?])/gi, '&lt;')
    .replace(/^([\s>*+-]{0,40}?)(#|```|~~~|=+\s*$|-+\s*$|\[[^\]]*\]:)/, '$1\\$2');
}
