import { LedgerError } from '../error.js';

export const MAX_LINE_BYTES = 16 * 2 ** 20;
export const MAX_FILE_BYTES = 256 * 2 ** 20;
const MAX_NESTING = 100;

export const LINE_TOO_LONG = 'the line is over the limit of 16 MiB';
export const FILE_TOO_LARGE = 'the file is over the limit of 256 MiB';
export const NESTED_TOO_DEEP = `the JSON is nested deeper than the limit of ${MAX_NESTING}`;

export function limitError(place: string, limit: string): LedgerError {
  return new LedgerError('LIMIT_EXCEEDED', `${place}: ${limit}.`, 'Make it smaller, then run the command again.');
}

export function isLimit(reason: string): boolean {
  return [LINE_TOO_LONG, FILE_TOO_LARGE, NESTED_TOO_DEEP].includes(reason);
}

/** Checked on the text, because parsing a deep value is what costs the memory. */
export function isNestedTooDeep(json: string, extraLevels = 0): boolean {
  if (!hasManyOpeners(json)) return false;
  let depth = 0;
  let inString = false;
  for (let index = 0; index < json.length; index++) {
    const character = json[index];
    if (inString) {
      if (character === '\\') index++;
      else if (character === '"') inString = false;
    } else if (character === '"') inString = true;
    else if (character === '}' || character === ']') depth--;
    else if ((character === '{' || character === '[') && ++depth > MAX_NESTING + extraLevels) return true;
  }
  return false;
}

function hasManyOpeners(json: string): boolean {
  let count = 0;
  for (const opener of '{[') {
    for (let at = json.indexOf(opener); at >= 0; at = json.indexOf(opener, at + 1)) {
      if (++count > MAX_NESTING) return true;
    }
  }
  return false;
}
