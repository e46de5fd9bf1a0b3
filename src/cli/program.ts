import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import type { CommandSpec } from './command.js';
import { addOptions, GLOBAL_OPTIONS } from './flags.js';
import { COMMANDS, GROUPS } from './registry.js';
import { write } from './terminal/write.js';

export type Action = (spec: CommandSpec, command: Command) => Promise<void>;

/** The commands that these arguments can reach: one, a group for its help, or all. */
export function reachableCommands(argv: readonly string[]): string[] {
  const words = argv.filter((word, index) => !/^--(?:json|actor)(?:=|$)/.test(word) && argv[index - 1] !== '--actor');
  const names = Object.keys(COMMANDS);
  const exact = words.slice(0, 2).join(' ');
  if (exact.includes(' ') && names.includes(exact)) return [exact];
  const wantsHelp = words.includes('--help') || words.includes('-h') || !(words[1] ?? '-').startsWith('-');
  const group = names.filter(
    (name) => name === words[0] || (name.startsWith(`${words[0]} `) && (wantsHelp || !names.includes(words[0] ?? ''))),
  );
  return group.length > 0 ? group : names;
}

export async function buildProgram(names: readonly string[], action: Action): Promise<Command> {
  const program = new Command('sl')
    .description(manifest.description)
    .version(manifest.version, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'show this help')
    .helpCommand(false)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: (text) => write(1, text), writeErr: () => undefined });
  addOptions(program, GLOBAL_OPTIONS).helpCommand('help [command]', 'show the help of a command');
  const specs = await Promise.all(names.map(async (name) => ({ name, spec: (await COMMANDS[name]?.())?.default })));
  for (const { name, spec } of specs) {
    const command = name.split(' ').reduce(subcommand, program);
    if (spec) describe(command, spec).action(() => action(spec, command));
  }
  return program;
}

function subcommand(parent: Command, name: string): Command {
  const known = parent.commands.find((command) => command.name() === name);
  if (known) return known;
  const command = parent.command(name).description(GROUPS[name] ?? '');
  return parent.parent || !Object.hasOwn(GROUPS, name) ? command : addOptions(command, GLOBAL_OPTIONS);
}

function describe(
  command: Command,
  { summary, details, args = [], options = [], flagAliases, examples = [] }: CommandSpec,
): Command {
  command.summary(summary).description([summary, details].filter(Boolean).join('.\n\n'));
  for (const [name, help] of args) command.argument(name, help);
  if (examples.length > 0)
    command.addHelpText('after', `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`);
  return addOptions(command, [...options, ...GLOBAL_OPTIONS], flagAliases);
}
