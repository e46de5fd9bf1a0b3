// `-` among the ids of a command stands for those on standard input, as `sl list -q` prints them.
import { isObject } from '../../merge/codec/json.js';
import { invalid } from '../text/errors.js';
import { decodeInput } from '../text/input.js';
import { jsonOrText } from '../text/records-input.js';
import { readInput } from './stdin.js';
import { keepAsArray } from './views/records.js';

// The id of a table's row may hold a space or a comma, so only issues' ids may share a line.
const ONLY_ISSUES = /^[\s,;"']*(?:SL-\w+(?:[\s,;"']+|$))+$/i;
const ISSUE_AMONG_WORDS = /^SL-[\da-f]{6}\s/i;
const HINT = 'Pipe in one id to a line, as `sl list -q` does.';

export async function withPipedIds(given: readonly string[]): Promise<string[]> {
  const piped = parseIds(decodeInput(await readInput('-')));
  return keepAsArray([...new Set(given.flatMap((id) => (id === '-' ? piped : id)))]);
}

/** One to a line. Where a setting asks for JSON, a command prints a record or an array, so those are read too. */
export function parseIds(text: string): string[] {
  const json = /^\s*[[{]/.test(text) ? jsonOrText(text) : undefined;
  if (Array.isArray(json) || isObject(json)) return [json].flat().map(idIn);
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  const row = lines.findIndex((line) => ISSUE_AMONG_WORDS.test(line) && !ONLY_ISSUES.test(line));
  if (row >= 0) throw invalid(`Line ${row + 1} on standard input has more than an id, so nothing was changed.`, HINT);
  return lines.flatMap((line) => (ONLY_ISSUES.test(line) ? line.split(/[\s,;"']+/) : line)).filter(Boolean);
}

function idIn(item: unknown, index: number): string {
  const id = isObject(item) ? item.id : item;
  if (typeof id === 'string') return id;
  throw invalid(`Item ${index + 1} on standard input has no id.`, HINT);
}
