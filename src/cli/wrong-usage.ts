import type { Command, CommanderError } from 'commander';
import { distance } from 'fastest-levenshtein';
import { named } from '../text/name-in-hints.js';
import { type Cli, usageError } from './cli.js';
import { fullName } from './flags.js';
import { COMMANDS } from './registry.js';

/** What other tools call our commands. */
const OTHER_NAMES = new Map([
  ['add', 'create'],
  ['done', 'close'],
  ['start', 'claim'],
  ['assign', 'update'],
  ['label', 'update'],
  ['unclaim', 'release'],
  ['comments', 'show'],
  ['find', 'search'],
  ['history', 'log'],
  ['push', 'sync'],
  ['pull', 'sync'],
  ['fetch', 'sync'],
  ['rm', 'issue delete'],
  ['delete', 'issue delete'],
]);

/** Tells what commander refused, with a suggestion only where it is likely to be right. */
export function failInUsage(cli: Cli, program: Command, words: readonly string[], error: CommanderError): number {
  const command = words
    .slice(0, 2)
    .reduce((parent, word) => parent.commands.find((child) => child.name() === word) ?? parent, program);
  const name = fullName(command);
  const hint = `Run \`${name} --help\`.`;
  if (error.code === 'commander.help') {
    if (!cli.isJson) cli.tell(named(command.helpInformation()));
    return cli.fail(usageError(named(`${name} needs a command.`), hint));
  }
  const message = error.message.replace(/^error: /, '');
  const typed = /'([^'=]*)/.exec(message)?.[1] ?? '';
  if (typed === '-C' && error.code === 'commander.unknownOption')
    return cli.fail(usageError(message, '-C comes before the command, as in `sl -C DIR list`.'));
  const meant = suggestionFor(error.code, typed, command);
  return cli.fail(usageError(meant === undefined ? message : `${message} (Did you mean ${meant}?)`, hint));
}

function suggestionFor(code: string, typed: string, command: Command): string | undefined {
  const flags = command.options.flatMap(({ long, hidden }) => (long && !hidden ? long.slice(2) : []));
  if (code === 'commander.unknownOption') return nearest(typed.replace(/^-+/, ''), flags)?.replace(/^/, '--');
  if (code !== 'commander.unknownCommand') return undefined;
  const siblings = command.commands.map((child) => child.name());
  if (command.parent) return nearest(typed, siblings);
  return (
    OTHER_NAMES.get(typed) ??
    Object.keys(COMMANDS).find((name) => name.endsWith(` ${typed}`)) ??
    nearest(typed, siblings)
  );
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
