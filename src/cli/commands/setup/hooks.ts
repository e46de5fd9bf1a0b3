import { VETO_CODE, VETO_VARIABLE } from '../../../../hooks/script.js';
import { HOOKS } from '../../../../hooks/types.js';
import { isTerminal } from '../../../../sync/disk/terminal.js';
import { hasNews, reportOf } from '../../../../sync/exchange/report.js';
import type { SyncReport } from '../../../../sync/exchange/types.js';
import { parseChoice } from '../../../text/input.js';
import { defineCommand } from '../../command.js';
import { thisProgram } from '../../options.js';
import { readInput } from '../../stdin.js';
import { escapeLine, indent, lines } from '../../terminal/text.js';
import { renderHooks } from '../../views/hooks.js';
import { syncNews } from '../../views/sync.js';

export const installCommand = defineCommand({
  summary: 'Install the git hooks, and the merge driver for tracked exports',
  details:
    'A hook that is there already keeps running. One that is tracked, or managed by husky, lefthook or pre-commit, is not edited: the lines to add are printed.',
  async run(cli) {
    const status = await cli.call('hooks.install', {}, { program: thisProgram() });
    return { json: status, text: () => renderHooks(status) };
  },
});

export const uninstallCommand = defineCommand({
  summary: 'Remove the hooks and the merge driver, and put back what was there',
  async run(cli) {
    const { status, still_calling: paths } = await cli.call('hooks.uninstall', {}, { program: thisProgram() });
    const managed = paths.map((path) => `${escapeLine(path)} still calls sl; remove that line by hand.`);
    return { json: status, text: () => lines('The hooks and the merge driver are removed.', managed) };
  },
});

export const statusCommand = defineCommand({
  summary: 'Show which hooks are installed',
  async run(cli) {
    const status = await cli.call('hooks.status', {}, { program: thisProgram() });
    return { json: status, text: () => renderHooks(status) };
  },
});

export const runCommand = defineCommand<[string, string[]]>({
  summary: "Do a hook's work; git calls this",
  args: [
    ['<hook>', HOOKS.join(', ')],
    ['[args...]', "git's arguments for that hook"],
  ],
  async run(cli, [name, args]) {
    const hook = parseChoice('hook', name, HOOKS);
    const input = hook === 'pre-push' && !isTerminal(0) ? (await readInput('-')).bytes.toString() : '';
    try {
      const report = await cli.call('hooks.run', { hook, args, stdin: input });
      return { json: report ?? {}, text: () => (report && hasNews(report) ? renderNews(report) : '') };
    } catch (error) {
      const report = reportOf(error);
      if (report && hasNews(report) && !cli.isJson) cli.tell(renderNews(report));
      if (process.env[VETO_VARIABLE] === String(VETO_CODE)) process.exitCode = VETO_CODE;
      throw error;
    }
  },
});

function renderNews(report: SyncReport): string {
  return indent(lines(syncNews(report)), 'sl: ');
}
