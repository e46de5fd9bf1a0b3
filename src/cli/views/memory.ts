import { stringsOf, textOf } from '../../../merge/codec/json.js';
import type { MemoryEntry } from '../../model/memory-types.js';
import { style } from '../terminal/style.js';
import { counted, escapeBlock, escapeLine, indent, lines } from '../terminal/text.js';

export function entryLine(entry: MemoryEntry): string {
  return `${style.cyan(escapeLine(entry.id))}  ${entry.status}, score ${entry.score.toFixed(1)}, ${counted(entry.recurrence_count, 'session')}  ${style.bold(escapeLine(entry.title))}`;
}

export function renderEntries(entries: readonly MemoryEntry[], whenEmpty: string): string {
  const details = (entry: MemoryEntry): string =>
    [
      entry.scope === 'feature' ? `only on ${textOf(entry.branch)}` : '',
      stringsOf(entry.tags)
        .map((tag) => `#${tag}`)
        .join(' '),
    ]
      .filter(Boolean)
      .join('  ');
  const render = (entry: MemoryEntry): string =>
    lines(
      entryLine(entry),
      entry.content !== entry.title && indent(escapeBlock(entry.content)),
      details(entry) !== '' && style.dim(`  ${escapeLine(details(entry))}`),
    );
  return entries.map(render).join('\n') || whenEmpty;
}
