// A fixed list, since a mistyped command of ours must not start whichever other program is named `sl`.
const WHOLE_COMMANDS = 'spec context deps skill auth new revise mockup code graph playbook'.split(' ');

const SUBCOMMANDS = new Map([
  ['comment', ['list', 'show', 'reply', 'resolve']],
  ['session', ['capture', 'get', 'sync']],
  ['config', ['show', 'profile']],
]);

/** Both programs have these commands, and only SpecLedger's has these flags. */
const FLAGS = new Map([
  ['init', ['--ci', '--force']],
  ['doctor', ['--template', '--update']],
  ['session list', ['--feature', '--commit', '--task']],
]);

/** The name of the command of SpecLedger's Go program that these words ask for, if they ask for one. */
export function specLedgerCommand(typed: readonly string[]): string | undefined {
  const words = typed[0] === 'help' ? typed.slice(1) : typed;
  const [first = '', second = ''] = words;
  const both = `${first} ${second}`;
  if (WHOLE_COMMANDS.includes(first)) return first;
  if (SUBCOMMANDS.get(first)?.includes(second)) return both;
  if (first === 'config') {
    const key = words.slice(2).find((word) => !word.startsWith('-'));
    return key?.startsWith('agent.') ? `${both} ${key}` : undefined;
  }
  const shared = FLAGS.has(first) ? first : both;
  const flag = FLAGS.get(shared)?.find((name) => words.some((word) => word.split('=')[0] === name));
  return flag && `${shared} ${flag}`;
}
