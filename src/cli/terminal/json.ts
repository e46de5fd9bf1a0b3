import { stringifyJson } from '../../api/terms/basics.js';
import { isTerminal } from '../../api/terms/terminal.js';
import { escapeCharacter } from './text.js';

/** JSON leaves some characters bare that a terminal would obey. */
export function toJson(value: unknown, indent: number): string {
  const json = stringifyJson(value, indent || undefined);
  return isTerminal(1) ? json.replace(/[\u007F-\u009F\u202A-\u202E\u2066-\u2069]/g, escapeCharacter) : json;
}
