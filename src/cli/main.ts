import { type Command, CommanderError } from 'commander';
import { toLedgerError } from '../api/terms/basics.js';
import { Cli, usageError } from './cli.js';
import type { CommandSpec } from './command.js';
import { buildProgram, reachableCommands } from './program.js';
import { COMMANDS } from './registry.js';

export async function main(argv: string[]): Promise<number> {
  const cli = new Cli(argv, () => buildProgram(Object.keys(COMMANDS), async () => undefined));
  let exitCode = 0;
  let program: Command | undefined;
  const run = async (spec: CommandSpec, command: Command): Promise<void> => {
    const { json, actor, ...options } = command.optsWithGlobals<{ json?: boolean; actor?: string }>();
    cli.isJson = json === true;
    cli.actor = actor;
    const output = await spec.run(cli, command.processedArgs as never, options as never);
    if (output) await cli.print(output);
    exitCode = output?.exitCode ?? 0;
  };
  try {
    program = await buildProgram(reachableCommands(argv), run);
    await program.parseAsync(argv, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError && program)
      return error.exitCode === 0 ? 0 : failInUsage(cli, program, argv, error);
    // Bad input is found before the settings are read. If they can't be read either, the first error is the one to tell.
    await Promise.allSettled([cli.readSettings()]);
    return cli.fail(toLedgerError(error));
  }
}

function failInUsage(cli: Cli, program: Command, argv: string[], error: CommanderError): number {
  const command = argv.reduce(
    (parent, word) => parent.commands.find((child) => child.name() === word) ?? parent,
    program,
  );
  const name = [command.parent?.parent, command.parent, command].flatMap((part) => part?.name() ?? []).join(' ');
  const needsCommand = error.code === 'commander.help';
  if (needsCommand && !cli.isJson) cli.tell(command.helpInformation());
  const message = needsCommand ? `${name} needs a command.` : error.message.replace(/^error: /, '').replace('\n', ' ');
  return cli.fail(usageError(message, `Run \`${name} --help\`.`));
}
