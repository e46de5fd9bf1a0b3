import { stringsOf, textOf } from '../../../merge/codec/json.js';
import type { MemoryEntry } from '../../model/memory-types.js';
import { dayOf } from '../../model/render-memory.js';
import { isTitleFromContent, roundedScore } from '../../text/lesson.js';
import { programName } from '../../text/name-in-hints.js';
import { counted, escapeBlock, escapeLine, indent, lines, style } from '../terminal/text.js';
import { wrapOnTerminal } from '../terminal/wrap.js';

const LONGEST_LESSON = 400;

export function entryLine(entry: MemoryEntry): string {
  return `${style.cyan(escapeLine(entry.id))}  ${entry.status}, score ${roundedScore(entry)}, ${counted(entry.recurrence_count, 'session')}  ${style.bold(escapeLine(entry.title))}`;
}

export function renderEntries(entries: readonly MemoryEntry[]): string {
  return lines(entries.map(renderEntry));
}

/** A few lessons under an issue or a list, or nothing when there are none. */
export function lessonLines(entries: readonly MemoryEntry[], heading = 'Lessons that fit'): string[] {
  if (entries.length === 0) return [];
  return [style.bold(heading), ...entries.map(lessonLine)];
}

function lessonLine(entry: MemoryEntry): string {
  const title = isTitleFromContent(entry) ? '' : `${textOf(entry.title)}: `;
  const whole = (title + textOf(entry.content)).trim().replace(/\s+/g, ' ');
  const start = Array.from(whole.slice(0, 2 * LONGEST_LESSON))
    .slice(0, LONGEST_LESSON)
    .join('');
  const id = escapeLine(entry.id);
  const rest = start === whole ? '' : `… ${style.dim(`(\`${programName()} memory show ${id}\`)`)}`;
  const facts = [style.cyan(id), style.dim(dayOf(entry) ?? 'undated')].join('  ');
  return wrapOnTerminal(`- ${facts}  ${escapeLine(start)}${rest}`);
}

function renderEntry(entry: MemoryEntry): string {
  const tags = stringsOf(entry.tags).map((tag) => `#${tag}`);
  const details = [entry.scope === 'feature' && `only on ${textOf(entry.branch)}`, tags.join(' ')].filter(Boolean);
  return lines(
    entryLine(entry),
    entry.content !== entry.title && indent(escapeBlock(entry.content)),
    details.length > 0 && style.dim(`  ${escapeLine(details.join('  '))}`),
  );
}
