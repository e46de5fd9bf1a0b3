import { Command, Option } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import type { CommandSpec } from './command.js';
import { addOptions, GLOBAL_OPTIONS } from './flags.js';
import { A_DAY, helpWidth, LAST_WORDS, LAYOUTS, renderExamples } from './help.js';
import { COMMANDS, GROUPS, SUMMARIES } from './registry.js';

export interface ProgramOptions {
  /** `sl help all` asks for the whole help. */
  help?: keyof typeof LAYOUTS;
  run?: (spec: CommandSpec, command: Command) => Promise<void>;
  /** Gets the help or the version, piece by piece. */
  onText?: (text: string) => void;
}

/** The commands that these words can reach: one, a group for its help, or all. */
export function reachableCommands(words: readonly string[]): string[] {
  const names = Object.keys(COMMANDS);
  const exact = words.slice(0, 2).join(' ');
  if (exact.includes(' ') && names.includes(exact)) return [exact];
  const wantsHelp = words.includes('--help') || words.includes('-h') || !(words[1] ?? '-').startsWith('-');
  const group = names.filter(
    (name) => name === words[0] || (name.startsWith(`${words[0]} `) && (wantsHelp || !names.includes(words[0] ?? ''))),
  );
  return group.length > 0 ? group : names;
}

export async function buildProgram(
  names: readonly string[],
  { help = 'short', run, onText }: ProgramOptions = {},
): Promise<Command> {
  const program = new Command('sl')
    .description(`${manifest.description}\n\n${A_DAY}`)
    .version(manifest.version, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'show this help')
    .helpCommand(false)
    .enablePositionalOptions()
    .exitOverride()
    .showSuggestionAfterError(false)
    .configureHelp(LAYOUTS[help])
    .configureOutput({ writeOut: (text) => onText?.(text), writeErr: () => undefined, getOutHelpWidth: helpWidth })
    .option('-C <dir>', 'run as if started in this folder')
    .option('--no-pager', 'print long output without a pager')
    .addHelpText('after', LAST_WORDS[help]);
  addOptions(program, GLOBAL_OPTIONS)
    .commandsGroup('More:')
    .helpCommand('help [command]', 'Show the help of a command; all lists them all');
  const entries = await Promise.all(
    GROUPS.flatMap(({ heading, commands }) =>
      Object.entries(commands)
        .filter(([name]) => names.includes(name))
        .map(async ([name, load]) => ({ name, heading: `${heading}:`, loaded: await load() })),
    ),
  );
  for (const { name, heading, loaded } of entries) {
    const spec = 'default' in loaded ? loaded.default : loaded;
    const command = name.split(' ').reduce(subcommand, program.commandsGroup(heading));
    describe(command, spec).action(() => run?.(spec, command));
  }
  return program;
}

/** Whether an argument, such as `<id...>`, is a list of ids. */
export function takesIds(argument: string): boolean {
  return /^[<[](?:id|child)\.\.\./.test(argument);
}

function subcommand(parent: Command, name: string): Command {
  const known = parent.commands.find((command) => command.name() === name);
  if (known) return known;
  const isGroup = Object.hasOwn(SUMMARIES, name) && (!parent.parent || name === 'dep');
  const command = parent.command(name).addOption(new Option('--no-pager').hideHelp());
  return isGroup ? addOptions(command.description(SUMMARIES[name] ?? ''), GLOBAL_OPTIONS) : command;
}

function describe(
  command: Command,
  { summary, details, args = [], options = [], flagAliases, examples = [] }: CommandSpec,
): Command {
  command.summary(summary).description([summary, details].filter(Boolean).join('.\n\n'));
  for (const [name, help] of args)
    command.argument(name, takesIds(name) ? `${help}; - reads them from standard input` : help);
  if (examples.length > 0) command.addHelpText('after', () => renderExamples(examples));
  return addOptions(command, [...options, ...GLOBAL_OPTIONS], flagAliases);
}
