import type { Command, CommanderError } from 'commander';
import { distance } from 'fastest-levenshtein';
import type { LedgerError } from '../../merge/error.js';
import { usageError } from '../text/errors.js';
import { named } from '../text/name-in-hints.js';
import type { Cli } from './cli.js';
import { fullName } from './flags.js';
import { COMMAND_SPELLINGS, FLAG_SPELLINGS, FLAGS_OF_COMMANDS, SYNONYMS } from './other-spellings.js';
import { COMMANDS } from './registry.js';

/** What to type instead, or the name that was mistyped. */
type Suggestion = { instead?: readonly string[]; typo?: string };

export function failInUsage(cli: Cli, program: Command, words: readonly string[], error: CommanderError): number {
  const command = commandAt(program, words);
  if (error.code === 'commander.help' && !cli.isJson) cli.tell(named(command.helpInformation()));
  return cli.fail(explainUsage(command, error));
}

/** The command that the first words lead to. */
export function commandAt(parent: Command, [word, ...rest]: readonly string[]): Command {
  const child = parent.commands.find((command) => command.name() === word);
  return child ? commandAt(child, rest) : parent;
}

/** Tells what commander refused, with a suggestion only where it is likely to be right. */
export function explainUsage(command: Command, { code, message: text }: CommanderError): LedgerError {
  const name = fullName(command);
  const help = `Run \`${name} --help\`.`;
  if (code === 'commander.help') return usageError(named(`${name} needs a command.`), help);
  const message = text.replace(/^error: /, '');
  let suggestion: Suggestion = {};
  if (code === 'commander.unknownCommand' || code === 'commander.excessArguments') suggestion = suggestCommand(command);
  if (code === 'commander.unknownOption') {
    const flag = /'(--[^'=]*|-.)/.exec(message)?.[1] ?? '';
    if (['-C', '-R', '--repo'].includes(flag))
      return usageError(message, '-C comes before the command, as in `sl -C DIR list`.');
    suggestion = suggestFlag(command, flag);
  }
  const { instead, typo } = suggestion;
  if (instead) return usageError(message, `Use ${anyOf(instead)}.`);
  return usageError(typo === undefined ? message : `${message} (Did you mean ${typo}?)`, help);
}

/** The name that a slip of the fingers explains: `lsit` is `list`, but `create` is not `gate`. */
export function nearest(typed: string, names: readonly string[]): string | undefined {
  if (typed.length < 3) return undefined;
  const letters = (word: string): string => word.split('').toSorted().join('');
  const isNear = (name: string): boolean => {
    const allowed = typed.length > 7 || letters(name) === letters(typed) ? 2 : 1;
    return name.startsWith(typed) || (name[0] === typed[0] && distance(typed, name) <= allowed);
  };
  return names.filter(isNear).toSorted((a, b) => distance(typed, a) - distance(typed, b))[0];
}

function suggestCommand(command: Command): Suggestion {
  const path = pathOf(command);
  // Where a command takes arguments, they are data, and say nothing of what was meant.
  const [word = '', next = ''] = command.registeredArguments.length > 0 ? [] : command.args;
  const instead = word
    ? (spelled([...path, word, next]) ?? spelled([...path, word]) ?? namesake(command, word, next))
    : undefined;
  if (instead) return { instead };
  const names = command.commands.map((child) => child.name());
  const typo = nearest(word, names);
  return typo === undefined ? { instead: spelled(path) } : { typo };
}

function spelled(words: readonly string[]): string[] | undefined {
  return COMMAND_SPELLINGS.find(([typed]) => isAmong(words.join(' '), typed))?.slice(1);
}

/** A command of ours that has that name in another place, or a synonym of it here. */
function namesake(command: Command, word: string, next: string): string[] | undefined {
  const path = pathOf(command);
  const group = command.commands.length > 0 ? path : path.slice(0, -1);
  const synonyms = SYNONYMS.find((row) => row.includes(word)) ?? [];
  const names = Object.keys(COMMANDS);
  const here = [`${word} ${next}`, word, ...synonyms].map((name) => [...group, name].join(' '));
  // The commands of other groups would mislead: `sl config edit` is not `sl edit`.
  const elsewhere = path.length > 0 ? [] : [`issue ${word}`, ...names.filter((name) => name.endsWith(` ${word}`))];
  const found = [...here, ...elsewhere].find((name) => names.includes(name));
  return found === undefined ? undefined : [`sl ${found}`];
}

function suggestFlag(command: Command, flag: string): Suggestion {
  const path = pathOf(command).join(' ');
  const flags = command.options.flatMap(({ long, hidden }) => (long && !hidden ? long : []));
  const instead =
    FLAGS_OF_COMMANDS.find(([commands, typed]) => isAmong(path, commands) && isAmong(flag, typed))?.slice(2) ??
    FLAG_SPELLINGS.find(
      ([typed, ours]) => isAmong(flag, typed) && flags.some((own) => own === ours?.split(' ')[0]),
    )?.slice(1);
  const names = flags.map((own) => own.slice(2));
  return { instead, typo: nearest(flag.slice(2), names)?.replace(/^/, '--') };
}

/** The command's words after `sl` or `sl issue`. */
function pathOf(command: Command): string[] {
  const path = fullName(command).split(' ').slice(1);
  return path[0] === 'issue' ? path.slice(1) : path;
}

function isAmong(text: string, list: string): boolean {
  return list.split(', ').includes(text);
}

function anyOf(choices: readonly string[]): string {
  const quoted = choices.map((choice) => `\`${choice}\``);
  return [quoted.slice(0, -1).join(', '), quoted.at(-1)].filter(Boolean).join(' or ');
}
