import { stringsOf, textOf } from '../../../merge/codec/json.js';
import type { MemoryEntry } from '../../model/memory-types.js';
import { counted, escapeBlock, escapeLine, indent, lines, style } from '../terminal/text.js';

export function entryLine(entry: MemoryEntry): string {
  return `${style.cyan(escapeLine(entry.id))}  ${entry.status}, score ${entry.score.toFixed(1)}, ${counted(entry.recurrence_count, 'session')}  ${style.bold(escapeLine(entry.title))}`;
}

export function renderEntries(entries: readonly MemoryEntry[]): string {
  return lines(entries.map(renderEntry));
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
