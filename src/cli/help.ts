import { type Command, Help, type HelpConfiguration } from 'commander';
import { textWidth } from './terminal/wrap.js';

const WIDEST = 80;
const LONGEST_TERM = 22;
const OTHERS = 'More:';

/** The first words of `sl --help`, in its order. A command that is not named here comes under "More". */
const SECTIONS: Record<string, string> = {
  'Find work:': 'status ready list show search blocked',
  'Do work:': 'create claim comment update edit close reopen release defer undefer dep',
  'Share it:': 'sync conflicts recover purge branch',
  'Work with agents:': 'prime remember setup memory session mcp',
  'Look back:': 'log diff blame restore revert tag',
  'Plan and report:': 'web issue stats export import sql table formula mol pour gate',
  'Connect other trackers:': 'github linear jira supabase',
  'Set up:': 'init hooks config doctor uninstall completion version',
};

export const A_DAY = `A day's work:
  sl sync                        get your teammates' changes
  sl ready                       see what you could start
  sl claim SL-3f9a1c             take it, so that nobody else does
  sl show SL-3f9a1c              read it; a unique start of the id will do
  sl comment SL-3f9a1c "Found"   say what you learned
  sl create "Fix typo" -p 1      file what else you find; 0 is most urgent
  sl close SL-3f9a1c             finish it
  sl sync                        publish; until then it is only in this clone`;

export const LAST_WORDS = `
\`sl COMMAND --help\` has each command's flags. A bare \`sl\` is \`sl status\`, and
view and ls mean show and list. In a new clone, run \`sl init\`. SpecLedger's
own commands, such as spec and deps, are handed to its program.`;

export const HELP_LAYOUT: HelpConfiguration = {
  minWidthToWrap: 20,
  subcommandTerm(command) {
    const term = [command.name(), ...command.registeredArguments.map(argumentTerm)].join(' ');
    return term.length > LONGEST_TERM ? `${command.name()} ...` : term;
  },
  formatHelp(command, helper) {
    const help = Help.prototype.formatHelp.call(helper, command, helper);
    // At the top, the commands matter more than the options, which commander puts first.
    return command.parent ? help : help.replace(/^(Options:\n[^]*?\n)\n([^]*)/m, '$2\n$1');
  },
  groupItems(_, visible, groupOf) {
    const headings = new Set(visible.map(groupOf));
    return new Map([...headings].map((heading) => [heading, visible.filter((item) => groupOf(item) === heading)]));
  },
};

export function helpWidth(): number {
  return Math.min(textWidth(), WIDEST);
}

/** Commands in the order of the help, each with the heading that it comes under. */
export function inSections(names: readonly string[]): { name: string; heading: string }[] {
  const listed = Object.entries(SECTIONS).flatMap(([heading, words]) =>
    words
      .split(' ')
      .flatMap((word) => names.filter((name) => name.split(' ')[0] === word).map((name) => ({ name, heading }))),
  );
  const others = names.filter((name) => !listed.some((entry) => entry.name === name));
  return [...listed, ...others.map((name) => ({ name, heading: OTHERS }))];
}

export function renderExamples(examples: readonly string[]): string {
  return `\nExamples:\n${examples.map(continued).join('\n')}`;
}

/** A long example goes on after a backslash, and never inside quotes, so that it can still be pasted. */
function continued(example: string): string {
  if (example.length + 2 <= WIDEST) return `  ${example}`;
  const rows = [' '];
  for (const word of example.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []) {
    const row = rows.pop() ?? '';
    rows.push(...(`${row} ${word} \\`.length > WIDEST ? [`${row} \\`, `    ${word}`] : [`${row} ${word}`]));
  }
  return rows.join('\n');
}

function argumentTerm(argument: Command['registeredArguments'][number]): string {
  const name = `${argument.name()}${argument.variadic ? '...' : ''}`;
  return argument.required ? `<${name}>` : `[${name}]`;
}
