import { FILE_TOO_LARGE, limitError, MAX_FILE_BYTES } from '../api/terms/basics.js';
import { isTerminal } from '../api/terms/terminal.js';
import { decodeInput, type Input, invalid, readInputFile } from '../text/input.js';
import { usageError } from './cli.js';

const NAME = 'standard input';

let isSpent = false;

/** A file, or standard input for `-` or no path. `hint` says what to do when there is only a keyboard. */
export async function readInput(path: string | undefined, hint = 'Pipe the input in, or name a file.'): Promise<Input> {
  if (path !== undefined && path !== '-') return readInputFile(path);
  if (path === undefined && isTerminal(0)) throw usageError('There is nothing on standard input.', hint);
  if (isSpent) throw usageError('Only one value can come from standard input.', 'Give the others in files.');
  isSpent = true;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MAX_FILE_BYTES) throw limitError(NAME, FILE_TOO_LARGE);
    chunks.push(chunk);
  }
  return { name: NAME, bytes: Buffer.concat(chunks) };
}

/**
 * A text as given, from standard input if that is `-`, or from a file.
 * An empty input is most often a pipe that failed, so it is refused unless there is no text that it could erase.
 */
export async function readLongText(
  flag: string,
  value: string | undefined,
  file?: string,
  { mayBeEmpty = false } = {},
): Promise<string | undefined> {
  if (value !== undefined && file !== undefined)
    throw usageError(`--${flag} and --${flag}-file exclude each other.`, 'Give one of them.');
  if (value !== '-' && file === undefined) return value;
  const input = await readInput(file ?? '-');
  const text = decodeInput(input).replace(/\n$/, '');
  if (text.trim() === '' && !mayBeEmpty)
    throw invalid(
      `There is no text in ${input.name}, so nothing was changed.`,
      'Check the pipe or the file. An empty one never clears a text; a value of "" does.',
    );
  return text;
}
