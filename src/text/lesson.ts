// How a lesson reads, wherever it is shown.
import { textOf } from '../../merge/codec/json.js';

export const LINE_BREAK = /\r\n|[\n\r\v\f\u0085\u2028\u2029]/;

/** The default title is the first line, cut short with "…" if that is long. */
export function isTitleFromContent(entry: { title: unknown; content: unknown }): boolean {
  const title = textOf(entry.title);
  const [first = ''] = textOf(entry.content).trim().split(LINE_BREAK);
  return title.endsWith('…') ? first.startsWith(title.slice(0, -1)) : first.trim() === title.trim();
}

export function roundedScore({ score }: { score: number }): string {
  return score.toFixed(1);
}
