import { realpathSync } from 'node:fs';
import type { Program } from '../../hooks/types.js';
import { STRATEGIES, type Strategy } from '../../merge/types.js';
import { usageError } from '../text/errors.js';
import { parseChoice } from '../text/input.js';
import type { Cli } from './cli.js';
import type { OptionSpec } from './command.js';

export const AS_OF: OptionSpec = ['--as-of <rev>', 'as it was at a commit, HEAD~n, tag or date'];
export const LIMIT: OptionSpec = ['--limit <n>', 'at most this many', 'count'];
export const TAG_FILTER: OptionSpec = ['--tag <tag>', 'only with this tag', 'union'];
export const STRATEGY: OptionSpec = ['--strategy <name>', `how to settle conflicts: ${STRATEGIES.join(', ')}`];

export function parseStrategy(value: string | undefined): Strategy | undefined {
  return value === undefined ? undefined : parseChoice('--strategy', value, STRATEGIES);
}

/** The one flag that was given, of some that exclude each other. */
export function oneOf<T extends string>(flags: Record<T, unknown>): T | undefined {
  const given = (Object.keys(flags) as T[]).filter((name) => flags[name] !== undefined && flags[name] !== false);
  if (given.length > 1)
    throw usageError(`${given.map((name) => `--${name}`).join(' and ')} exclude each other.`, 'Give one of them.');
  return given[0];
}

/** A value that may come as an argument or with a flag. Two values only warn, since scripts may give both. */
export function flagOrArgument(cli: Cli, flag: string, value?: string, argument?: string): string | undefined {
  if (value !== undefined && argument !== undefined && value !== argument)
    cli.notify({
      level: 'warning',
      message: `"${argument}" is ignored, since ${flag} gives "${value}".`,
      hint: 'Give one of them.',
    });
  return value ?? argument;
}

export function parsePairs(flag: string, pairs: readonly string[] = []): Record<string, string> {
  return Object.fromEntries(splitPairs(flag, pairs));
}

/** In the order given, with any repeats. */
export function splitPairs(flag: string, pairs: readonly string[]): (readonly [name: string, value: string])[] {
  return pairs.map((pair) => {
    const at = pair.indexOf('=');
    if (at < 1)
      throw usageError(
        `${flag} takes NAME=VALUE; got "${pair}".`,
        `Write it as ${flag} ${at === 0 || pair === '' ? 'NAME' : pair}=VALUE.`,
      );
    return [pair.slice(0, at), pair.slice(at + 1)] as const;
  });
}

export function thisProgram(): Program {
  return { node: process.execPath, script: realpathSync(process.argv[1] ?? '') };
}
