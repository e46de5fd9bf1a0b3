import { stringsOf, textOf } from '../../merge/codec/json.js';
import { escapeCharacter, REORDERING_MARKS } from '../text/escape.js';
import { isTitleFromContent, LINE_BREAK, roundedScore } from '../text/lesson.js';
import { programName } from '../text/name-in-hints.js';
import { lastConfirmed } from './memory-table.js';
import type { MemoryEntry } from './memory-types.js';

const BRIEF_BYTES = 600;

/** One section of a page. The text is quoted and its markup disarmed, so it can't start a section of its own. */
export function renderEntry(entry: MemoryEntry): string {
  const tags = stringsOf(entry.tags).toSorted();
  const facts = [
    entry.id,
    `score ${roundedScore(entry)}`,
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

/** An item of a list, where room is short. A long lesson is cut, and says where the rest is. */
export function renderBriefly(entry: MemoryEntry): string {
  const start = (text: string): string => text.slice(0, BRIEF_BYTES + 1);
  const title = isTitleFromContent(entry) ? '' : `${oneLine(start(textOf(entry.title)))}: `;
  const text = title + start(textOf(entry.content).trim()).split(LINE_BREAK).map(disarm).join('\n  > ');
  const id = oneLine(entry.id);
  const shown = firstBytes(text, BRIEF_BYTES);
  const rest = shown === text ? '' : `… (\`${programName()} memory show ${id}\`)`;
  return `- ${[id, dayOf(entry)].filter(Boolean).join(' ')}: ${shown}${rest}\n`;
}

/** The day on which it was last learned, in UTC. An entry that was made by hand may have none. */
export function dayOf(entry: MemoryEntry): string | undefined {
  const time = lastConfirmed(entry);
  return time === undefined ? undefined : new Date(time).toISOString().split('T')[0];
}

/** Whole letters only. */
function firstBytes(text: string, most: number): string {
  if (Buffer.byteLength(text) <= most) return text;
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(most)).read).trimEnd();
}

function isOneLiner(entry: MemoryEntry): boolean {
  return isTitleFromContent(entry) && !LINE_BREAK.test(textOf(entry.content).trim());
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
