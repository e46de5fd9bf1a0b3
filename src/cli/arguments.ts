// What happens to the arguments before commander reads them.
import { notFound } from '../text/errors.js';
import { COMMANDS } from './registry.js';
import { specLedgerCommand } from './specledger-commands.js';

/** A command of SpecLedger's own program. */
export interface ForeignCommand {
  name: string;
  /** As they were typed, but for our `-C`. */
  args: string[];
  /** Without that program, `sl new TITLE` creates an issue. */
  isAlsoOurs: boolean;
}

export interface Arguments {
  /** With the command's own name in place of an alias. */
  argv: string[];
  /** The command's words and all that follows them. */
  words: string[];
  /** Each `-C`, in order. */
  folders: string[];
  /** No command was named. */
  isBare: boolean;
  foreign: ForeignCommand | undefined;
}

const ALIASES = new Map([
  ['view', 'show'],
  ['ls', 'list'],
  ['new', 'create'],
]);
const GLOBAL_FLAG = /^--(?:json|no-pager|actor|auto-commit|dolt-auto-commit)(?:=|$)/;
const TAKES_VALUE = /^--(?:actor|auto-commit|dolt-auto-commit)$/;

export function readArguments(given: readonly string[]): Arguments {
  const rest = [...given];
  const flags: string[] = [];
  const folders: string[] = [];
  for (let word = rest[0]; word !== undefined; word = rest[0]) {
    if (word === '-C' && rest.length > 1) folders.push(...rest.splice(0, 2).slice(1));
    else if (TAKES_VALUE.test(word) && rest.length > 1) flags.push(...rest.splice(0, 2));
    else if (!TAKES_VALUE.test(word) && GLOBAL_FLAG.test(word)) flags.push(...rest.splice(0, 1));
    else break;
  }
  const isBare = rest.length === 0;
  const command = isBare ? ['status'] : withCommentAddAsOneWord(withCountAsLimit(withoutAliases(withHelpAsFlag(rest))));
  const words = withoutGlobalFlags(command);
  return { argv: [...flags, ...command], words, folders, isBare, foreign: foreignCommand(flags, rest) };
}

function withoutGlobalFlags(words: string[]): string[] {
  return words.filter((word, index) => !GLOBAL_FLAG.test(word) && !TAKES_VALUE.test(words[index - 1] ?? ''));
}

function foreignCommand(flags: string[], rest: string[]): ForeignCommand | undefined {
  const words = withoutGlobalFlags(rest);
  const name = specLedgerCommand(words);
  if (name === undefined) return undefined;
  return { name, args: [...flags, ...rest], isAlsoOurs: name === 'new' && words.length > 1 && !words.includes('--ci') };
}

/** As in git, each folder counts from the one before, and an empty one changes nothing. */
export function enterFolders(folders: readonly string[]): void {
  for (const folder of folders.filter(Boolean)) {
    try {
      process.chdir(folder);
    } catch (cause) {
      const error = notFound(`The folder ${folder} can't be entered.`, 'Check the path after -C.');
      throw Object.assign(error, { cause });
    }
  }
}

/** `help issue list` is `issue list --help`. */
function withHelpAsFlag(words: string[]): string[] {
  const topic = withoutAliases(words.slice(1));
  return words[0] === 'help' && Object.hasOwn(COMMANDS, topic.join(' ')) ? [...topic, '--help'] : words;
}

function withoutAliases(words: string[]): string[] {
  const [first = '', second = ''] = words;
  const [command, subcommand] = [ALIASES.get(first), ALIASES.get(second)];
  if (command) return words.with(0, command);
  return subcommand && Object.hasOwn(COMMANDS, `${first} ${subcommand}`) ? words.with(1, subcommand) : words;
}

/** `log -3` is `log --limit=3`. */
function withCountAsLimit(words: string[]): string[] {
  if (words[0] !== 'log') return words;
  const isValue = (index: number): boolean => /^(?:-n|--(?:limit|since|author|actor)?)$/.test(words[index - 1] ?? '');
  return words.map((word, index) => (/^-\d+$/.test(word) && !isValue(index) ? `--limit=${word.slice(1)}` : word));
}

/** `add` could be the start of an id, so `comment add ID TEXT` might reach another issue. As one word, it is refused. */
function withCommentAddAsOneWord(words: string[]): string[] {
  const at = words[0] === 'issue' ? 1 : 0;
  const [command, second, third = ''] = words.slice(at);
  const isId = /^\w[\w.]*[\d-][\w.-]*$/.test(third) && words.length > at + 3;
  return command === 'comment' && second === 'add' && isId ? words.toSpliced(at, 2, 'comment add') : words;
}
