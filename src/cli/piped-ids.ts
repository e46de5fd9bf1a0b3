// `-` among the ids of a command stands for those on standard input, as `sl list -q` prints them.
import { isObject } from '../../merge/codec/json.js';
import { invalid } from '../text/errors.js';
import { decodeInput } from '../text/input.js';
import { jsonOrText } from '../text/records-input.js';
import { readInput } from './stdin.js';
import { keepAsArray } from './views/records.js';

// The id of a table's row may hold a space or a comma, so only issues' ids may share a line.
const ISSUES_ON_ONE_LINE = /^SL-\w+(?:[\s,]+SL-\w+)+$/i;

export async function withPipedIds(given: readonly string[]): Promise<string[]> {
  const piped = parseIds(decodeInput(await readInput('-')));
  return keepAsArray([...new Set(given.flatMap((id) => (id === '-' ? piped : id)))]);
}

/** One to a line. Where a setting asks for JSON, a list is an array of ids or of records, so that is read too. */
export function parseIds(text: string): string[] {
  const json = text.trimStart().startsWith('[') ? jsonOrText(text) : undefined;
  if (Array.isArray(json)) return json.map(idIn);
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  return lines.flatMap((line) => (ISSUES_ON_ONE_LINE.test(line) ? line.split(/[\s,]+/) : line)).filter(Boolean);
}

function idIn(item: unknown, index: number): string {
  const id = isObject(item) ? item.id : item;
  if (typeof id === 'string') return id;
  throw invalid(`Item ${index + 1} on standard input has no id.`, 'Pipe in one id to a line, as `sl list -q` does.');
}
