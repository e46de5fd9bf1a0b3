import { stringsOf, textOf } from '../../merge/codec/json.js';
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
  const quoted = textOf(entry.content)
    .trim()
    .split(LINE_BREAK)
    .map((line) => `> ${disarm(line)}`.trimEnd());
  return `## ${oneLine(textOf(entry.title))}\n\n${oneLine(facts.join(' · '))}\n\n${quoted.join('\n')}\n`;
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
    .replace(/<(?=[a-z!/?])/gi, '&lt;')
    .replace(/^([\s>*+-]{0,40}?)(#|```|~~~|=+\s*$|-+\s*$|\[[^\]]*\]:)/, '$1\\$2');
}
