import type { ChangeKind, RecordSummary } from '../../../sync/records/types.js';
import { ISSUES } from '../../model/layout.js';
import { atMost, escapeLine, style } from '../terminal/text.js';
import { wrapOnTerminal } from '../terminal/wrap.js';

const MOST_LISTED = 20;
const ARRAYS = new WeakSet<readonly string[]>();
const SIGNS: Record<ChangeKind, string> = {
  added: style.green('+'),
  modified: style.yellow('~'),
  deleted: style.red('-'),
};

export function recordLine({ table, id, title, change }: RecordSummary): string {
  return `${SIGNS[change]} ${table === ISSUES ? '' : `${escapeLine(table)} `}${style.cyan(escapeLine(id))}  ${escapeLine(title)}`.trimEnd();
}

/** A heading with its items, or nothing when there are none. */
export function section<T>(heading: string, items: readonly T[], describe: (item: T) => string): string[] {
  if (items.length === 0) return [];
  const shown = atMost(MOST_LISTED, items, describe, style.dim);
  return [style.bold(`${heading} (${items.length})`), ...shown.map((line) => `  ${line}`)];
}

/** One line for each thing that a write did. */
export function confirm(verb: string, records: readonly { id: string; title?: unknown }[]): string {
  return records.map((record) => wrapOnTerminal(`${verb} ${titleLine(record)}`, 1, '  ')).join('\n');
}

export function titleLine({ id, title }: { id: string; title?: unknown }): string {
  return `${style.cyan(escapeLine(id))}  ${escapeLine(title)}`.trimEnd();
}

/** The JSON of a command that takes ids: for one id its record, and else an array. */
export function oneOrAll<T>(ids: readonly string[], records: T[]): T | T[] | undefined {
  return ids.length === 1 && !ARRAYS.has(ids) ? records[0] : records;
}

/** A script that pipes ids in can't know how many there are, so it gets an array even for one. */
export function keepAsArray(ids: string[]): string[] {
  ARRAYS.add(ids);
  return ids;
}
