import { type Command, Help, type HelpConfiguration } from 'commander';
import { GROUPS } from './registry.js';
import { textWidth } from './terminal/wrap.js';

const WIDEST = 80;
const LONGEST_TERM = 22;

export const A_DAY = `A day's work:
  sl sync                        get your teammates' changes
  sl ready                       see what you could start
  sl claim SL-3f9a1c             take it, so that nobody else does
  sl show SL-3f9a1c              read it; a unique start of the id will do
  sl comment SL-3f9a1c "Found"   say what you learned
  sl create "Fix typo" -p 1      file what else you find; 0 is most urgent
  sl close SL-3f9a1c             finish it
  sl sync                        publish; until then it is only in this clone`;

export const LAST_WORDS = {
  short: `
\`sl help all\` describes these too, and \`sl COMMAND --help\` has the flags.
A bare \`sl\` is \`sl status\`. In a new clone, run \`sl init\`.`,
  whole: `
\`sl COMMAND --help\` has each command's flags. A bare \`sl\` is \`sl status\`, and
view and ls mean show and list. In a new clone, run \`sl init\`. SpecLedger's
own commands, such as spec and deps, are handed to its program.`,
};

const WHOLE_LAYOUT: HelpConfiguration = {
  minWidthToWrap: 20,
  subcommandTerm(command) {
    const term = [command.name(), ...command.registeredArguments.map(argumentTerm)].join(' ');
    return term.length > LONGEST_TERM ? `${command.name()} ...` : term;
  },
  formatHelp: formatWithOptionsLast,
  groupItems(_, visible, groupOf) {
    const headings = new Set(visible.map(groupOf));
    return new Map([...headings].map((heading) => [heading, visible.filter((item) => groupOf(item) === heading)]));
  },
};

const SHORT_LAYOUT: HelpConfiguration = {
  ...WHOLE_LAYOUT,
  visibleCommands(command) {
    const visible = Help.prototype.visibleCommands.call(this, command);
    const daily = GROUPS.filter(({ isDaily }) => isDaily).map(({ heading }) => `${heading}:`);
    return command.parent ? visible : visible.filter((child) => daily.includes(child.helpGroup()));
  },
  formatHelp(command, helper) {
    const help = formatWithOptionsLast(command, helper);
    return command.parent ? help : help.replace(/^Options:/m, `${nameOtherCommands(command, helper)}\n\n$&`);
  },
};

export const LAYOUTS = { short: SHORT_LAYOUT, whole: WHOLE_LAYOUT };

/** At the top, the commands matter more than the options, which commander puts first. */
function formatWithOptionsLast(command: Command, helper: Help): string {
  const help = Help.prototype.formatHelp.call(helper, command, helper);
  return command.parent ? help : help.replace(/^(Options:\n[^]*?\n)\n([^]*)/m, '$2\n$1');
}

function nameOtherCommands(program: Command, helper: Help): string {
  const rows = GROUPS.filter(({ isDaily }) => !isDaily).map(({ heading, commands }) => {
    const names = new Set(Object.keys(commands).map((name) => name.split(' ')[0]));
    return helper.formatItem(heading, helper.padWidth(program, helper), [...names].join(', '), helper);
  });
  return ['More commands:', ...rows].join('\n');
}

export function helpWidth(): number {
  return Math.min(textWidth(), WIDEST);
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
