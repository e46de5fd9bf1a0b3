import { named } from '../../../text/name-in-hints.js';
import type { Cli, Output } from '../../cli.js';
import { counted, lines, style } from '../../terminal/text.js';

const MOST_SHOWN = 5;

/**
 * Adds the lessons that hold every word to a search for issues. Its JSON stays an array of issues, so there a notice
 * names them. Output that a script cuts up gets none: ids, chosen fields, and `sl issue search`.
 */
export async function withLessonsFound(
  cli: Cli,
  found: Output,
  words: readonly string[],
  { fields, isWhole, asOf }: { fields?: string[]; isWhole?: boolean; asOf?: string } = {},
): Promise<Output> {
  if (cli.isQuiet || isWhole || (fields && !cli.isJson)) return found;
  const lessons = await cli.call('memory.holding', { words: words.join(' '), asOf });
  if (lessons.length === 0) return found;
  const shown = lessons.slice(0, MOST_SHOWN);
  const rest = lessons.length - shown.length;
  if (cli.isJson) {
    const ids = shown.map(({ id }) => id).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
    const message = `Also found ${counted(lessons.length, 'lesson')}: ${ids}.`;
    cli.notify({ level: 'info', message, hint: '`sl memory search WORDS --json` gives lessons.' });
    return found;
  }
  const text = async (): Promise<string> => {
    const { lessonLines } = await import('../../views/memory.js');
    const more = rest > 0 && style.dim(named(`${rest} more. \`sl memory search WORDS\` shows all.`));
    return lines(String(await found.text()), '', lessonLines(shown, 'Lessons'), more);
  };
  return { ...found, text };
}
