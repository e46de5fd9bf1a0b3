import { type Command, InvalidArgumentError, Option } from 'commander';
import { usageError } from '../text/errors.js';
import { secondsOfSpan } from '../text/span.js';
import type { OptionKind, OptionSpec } from './command.js';

export const GLOBAL_OPTIONS: readonly OptionSpec[] = [
  ['--json', 'print one JSON value; notices go to standard error'],
  ['--actor <name>', "who writes (default: SL_ACTOR, or git's user.name)"],
  ['--auto-commit <on|off>', 'off folds writes into one commit until the next sync'],
];

/** What gh and bd call our flags. Each works in every command that has the flag that it stands for. */
const COMMON_ALIASES = {
  '--state': '--status',
  '--body': '--description',
  '--body-file': '--description-file',
  '--dolt-auto-commit': '--auto-commit',
};

const NOTES: Partial<Record<OptionKind, string>> = {
  list: ' (repeatable)',
  lines: ' (repeatable)',
  union: ' (repeatable, or a,b)',
};

/** Free text may well be a flag's name, but a file's name hardly is. */
const TAKES_A_PLACE = /<(?:file|path|folder|url)>/;

export function addOptions(
  command: Command,
  options: readonly OptionSpec[],
  aliases: Record<string, string> = {},
): Command {
  for (const [flags, help, kind] of options) {
    // A group that is a command too has the global options already.
    if (command.options.some((known) => known.flags === flags)) continue;
    const option = new Option(flags, help + ((kind && NOTES[kind]) ?? ''));
    // It is seldom needed, so only the top of the help lists it.
    if (option.long === '--auto-commit' && command.parent) option.hideHelp();
    if (option.required || option.optional) option.argParser(parserFor(command, option, kind));
    command.addOption(option);
  }
  for (const [alias, flag] of Object.entries({ ...COMMON_ALIASES, ...aliases })) {
    const option = command.options.find(({ long }) => long === flag);
    const isTaken = command.options.some(({ long, short }) => alias === long || alias === short);
    if (option && !isTaken) command.addOption(hiddenAlias(alias, option));
  }
  return command;
}

function hiddenAlias(alias: string, option: Option): Option {
  const hidden = new Option(option.required ? `${alias} <value>` : alias).hideHelp();
  hidden.attributeName = () => option.attributeName();
  hidden.parseArg = option.parseArg;
  return hidden;
}

function parserFor(command: Command, option: Option, kind?: OptionKind): (value: string, earlier: unknown) => unknown {
  return (text, earlier) => {
    if (TAKES_A_PLACE.test(option.flags)) refuseFlagAsValue(command, option, text);
    if (kind === 'lines') return typeof earlier === 'string' ? `${earlier}\n${text}` : text;
    const values = Array.isArray(earlier) ? (earlier as string[]) : [];
    if (kind === 'list' || option.variadic) return [...values, text];
    if (kind === 'union') return [...values, ...splitAtCommas(text)];
    const value = kind === undefined ? text : parseNumber(text, kind);
    if (earlier !== undefined && earlier !== value) throw givenTwice(command, option.long ?? option.flags);
    return value;
  };
}

/** Commander would take `--export --read-only` for a folder of that name. */
function refuseFlagAsValue(command: Command, { long, flags }: Option, text: string): void {
  if (!command.options.some((other) => other.long === text.split('=')[0])) return;
  throw usageError(
    `${long} needs a value, but the flag ${text} follows it.`,
    `Write it as ${flags.slice(flags.indexOf('--'))} ${text}.`,
  );
}

export function givenTwice(command: Command, flag: string): Error {
  return usageError(
    `${flag} was given twice, with different values.`,
    `Give it once. \`${fullName(command)} --help\` says which flags repeat.`,
  );
}

export function fullName(command: Command): string {
  return command.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();
}

/** An empty value stays, since `--assignee ""` means nobody. */
function splitAtCommas(text: string): string[] {
  const parts = text.split(',').flatMap((part) => part.trim() || []);
  return parts.length > 0 ? parts : [text];
}

function parseNumber(text: string, kind: 'count' | 'days' | 'seconds'): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  if (kind === 'count') throw new InvalidArgumentError('It must be a whole number, 0 or more.');
  const seconds = secondsOfSpan(text);
  if (seconds === undefined)
    throw new InvalidArgumentError(`It must be a span such as 90s, 30m, 2h, 3d or 1w, or a whole number of ${kind}.`);
  return kind === 'days' ? seconds / 86_400 : seconds;
}
