import type { Cli } from './cli.js';
import type { Output } from './output.js';

/** `list` repeats; `count` is a whole number. */
export type OptionSpec = readonly [flags: string, help: string, kind?: 'list' | 'count'];

/** A command's help and behaviour. The manual's reference is generated from these. */
export interface CommandSpec<Args extends unknown[] = never, Options = never> {
  summary: string;
  details?: string;
  args?: readonly (readonly [name: string, help: string])[];
  options?: readonly OptionSpec[];
  examples?: readonly string[];
  run(cli: Cli, args: Args, options: Options): Promise<Output | undefined>;
}

export function defineCommand<Args extends unknown[] = [], Options = object>(
  spec: CommandSpec<Args, Options>,
): CommandSpec {
  return spec;
}

/** Commands that belong together. */
export interface CommandGroup {
  /** The help for a first word that several commands share, such as `issue`. */
  summaries?: Record<string, string>;
  /** By the words that run each. Only the command that runs is loaded. */
  commands: Record<string, () => Promise<{ default: CommandSpec }>>;
}
