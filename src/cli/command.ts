import type { Cli } from './cli.js';

/** `list` repeats; `count` is a whole number. */
export type OptionSpec = readonly [flags: string, help: string, kind?: 'list' | 'count'];

export interface Output {
  json: unknown;
  /** For people. Called only without `--json`, so that what it imports loads only then. */
  text: () => string | Buffer | Promise<string>;
  exitCode?: number;
}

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
