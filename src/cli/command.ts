import type { Cli, Output } from './cli.js';

/**
 * A flag with no kind takes one text, and refuses a second that differs. So does `count`, a whole number.
 * `days` and `seconds` take a span such as `2h`, or a bare number of that unit, and give a number of that unit.
 * `list` collects its repeats in an array; `union` also splits them at commas; `lines` joins them with newlines.
 */
export type OptionKind = 'count' | 'days' | 'seconds' | 'list' | 'union' | 'lines';

export type OptionSpec = readonly [flags: string, help: string, kind?: OptionKind];

/** A command's help and behaviour. The manual's reference is generated from these. */
export interface CommandSpec<Args extends unknown[] = never, Options = never> {
  summary: string;
  details?: string;
  args?: readonly (readonly [name: string, help: string])[];
  options?: readonly OptionSpec[];
  /** Other names that work but stay out of the help, as in `{ '--message': '--reason' }`. */
  flagAliases?: Record<string, string>;
  /** On a terminal, output that is taller than the screen goes to the pager. */
  isPaged?: boolean;
  examples?: readonly string[];
  run(cli: Cli, args: Args, options: Options): Promise<Output | undefined>;
}

export function defineCommand<Args extends unknown[] = [], Options = object>(
  spec: CommandSpec<Args, Options>,
): CommandSpec {
  return spec;
}

/** A group of the help, with its commands in their order there. */
export interface CommandGroup {
  heading: string;
  /** `sl --help` describes the commands of a daily group, and only names the others. */
  isDaily?: boolean;
  /** The help for a first word that several commands share, such as `issue`. */
  summaries?: Record<string, string>;
  /** By the words that run each. Only the command that runs is loaded. */
  commands: Record<string, () => Promise<CommandSpec | { default: CommandSpec }>>;
}
