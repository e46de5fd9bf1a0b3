import { VETO_CODE, VETO_VARIABLE } from '../../../../../hooks/script.js';
import { HOOKS } from '../../../../../hooks/types.js';
import { isTerminal } from '../../../../../sync/disk/terminal.js';
import { hasNews, reportOf } from '../../../../../sync/exchange/report.js';
import type { SyncReport } from '../../../../../sync/exchange/types.js';
import { parseChoice } from '../../../../text/input.js';
import { defineCommand } from '../../../command.js';
import { readInput } from '../../../stdin.js';
import { indent, lines } from '../../../terminal/text.js';
import { syncNews } from '../../../views/sync.js';

export default defineCommand<[string, string[]]>({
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
