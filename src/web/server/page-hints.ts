// Operations word their hints for a terminal. The page shows the sentences that hold for someone who clicks.
import { named } from '../../text/name-in-hints.js';

/** The commands whose work the page has controls for. */
const ON_THE_PAGE = /^sl (?:create|update|comment|ask|answer|release|reopen|defer|undefer|dep|issue|show|list|log)$/;
const COMMAND = /(?<=`|^ *)(?:sl|git) [a-z]+/g;
const FLAG = /(?<![\w-])--[a-z]/;
const SENTENCE_END = /(?<=[.?] )(?=[A-Z`-])/;
const RUN_AGAIN = /\b([Rr])un (?:the command|it|this) again/g;

/** "It was created. --force silences this." loses its end, and "Run `sl recover --merge`." stays whole. */
export function hintForPage(hint: string): string {
  const lines = hint.split('\n').map((line) => line.split(SENTENCE_END).filter(holdsOnPage).join('').trimEnd());
  return named(lines.join('\n')).replace(RUN_AGAIN, (_, first) => (first === 'R' ? 'Try again' : 'try again'));
}

/** A flag means something only with its command, and a command helps only where the page can't do the same. */
function holdsOnPage(sentence: string): boolean {
  const commands = sentence.match(COMMAND);
  return commands ? !commands.some((command) => ON_THE_PAGE.test(command)) : !FLAG.test(sentence);
}
