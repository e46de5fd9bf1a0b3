import { stringifyJson } from '../../../merge/codec/json.js';
import { isTerminal } from '../../../sync/disk/terminal.js';
import { escapeCharacter } from './text.js';

const ITEMS_IN_PIECE = 50;

/** JSON leaves some characters bare that a terminal would obey. */
export function toJson(value: unknown, indent: number): string {
  const json = stringifyJson(value, indent || undefined);
  return isTerminal(1) ? json.replace(/[\u007F-\u009F\u202A-\u202E\u2066-\u2069]/g, escapeCharacter) : json;
}

/** The text of `toJson(value, 2)` and a line end, in pieces. A long list as one string would cost more than making it. */
export function* inJsonPieces(value: unknown): Generator<string> {
  if (!Array.isArray(value) || value.length <= ITEMS_IN_PIECE) {
    yield `${toJson(value, 2)}\n`;
    return;
  }
  for (let start = 0; start < value.length; start += ITEMS_IN_PIECE) {
    const items = toJson(value.slice(start, start + ITEMS_IN_PIECE), 2).slice('['.length, -'\n]'.length);
    yield (start === 0 ? '[' : ',') + items;
  }
  yield '\n]\n';
}
