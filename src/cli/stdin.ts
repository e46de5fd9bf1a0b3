import { isTerminal } from '../../sync/disk/terminal.js';
import { BoundedInput, FILE_LIMIT, type Limit, TEXT_LIMIT } from '../text/bounded-input.js';
import { invalid, usageError } from '../text/errors.js';
import { decodeInput, type Input, readInputFile } from '../text/input.js';

const NAME = 'standard input';

let isSpent = false;

/** A file, or standard input for `-` or no path. `hint` says what to do when there is only a keyboard. */
export async function readInput(
  path: string | undefined,
  hint = 'Pipe the input in, or name a file.',
  limit: Limit = FILE_LIMIT,
): Promise<Input> {
  // Programs often give us a socket as standard input, and that can't be opened by its path.
  if (path !== undefined && path !== '-' && path !== '/dev/stdin') return readInputFile(path, limit);
  if (path === undefined && isTerminal(0)) throw usageError('There is nothing on standard input.', hint);
  if (isSpent) throw usageError('Only one value can come from standard input.', 'Give the others in files.');
  isSpent = true;
  const input = new BoundedInput(NAME, limit);
  for await (const piece of process.stdin as AsyncIterable<Buffer>) input.add(piece);
  return { name: NAME, bytes: input.bytes };
}

/**
 * A text as given, from standard input if that is `-`, or from a file.
 * An empty input is most often a pipe that failed, so it is refused unless there is no text that it could erase.
 */
export async function readLongText(
  flag: string,
  value: string | undefined,
  file?: string,
  { mayBeEmpty = false, limit = TEXT_LIMIT } = {},
): Promise<string | undefined> {
  if (value !== undefined && file !== undefined)
    throw usageError(`--${flag} and --${flag}-file exclude each other.`, 'Give one of them.');
  if (value !== '-' && file === undefined) return value;
  const input = await readInput(file ?? '-', undefined, limit);
  const text = decodeInput(input).replace(/\n$/, '');
  if (text.trim() === '' && !mayBeEmpty)
    throw invalid(
      `There is no text in ${input.name}, so nothing was changed.`,
      'Check the pipe or the file. An empty one never clears a text; a value of "" does.',
    );
  return text;
}
