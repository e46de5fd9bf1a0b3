import { runHook, warnOfFailure } from '../../../../hooks/run.js';
import { type HookName, HOOKS } from '../../../../hooks/types.js';
import { isTerminal } from '../../../../sync/disk/terminal.js';
import { parseChoice } from '../../../input.js';
import type { Project } from '../../../project.js';
import { syncProject } from '../../../sync.js';
import { Cli } from '../../cli.js';
import { defineCommand } from '../../command.js';
import { readInput } from '../../stdin.js';
import { lines } from '../../terminal/text.js';
import { syncNews } from '../../views/sync.js';

const HOOK_SECONDS = 15;

export default defineCommand<[string, string[]]>({
  summary: "Do a hook's work; git calls this",
  args: [
    ['<hook>', HOOKS.join(', ')],
    ['[args...]', "git's arguments for that hook"],
  ],
  async run(cli, [name, args]) {
    const hook = parseChoice('hook', name, HOOKS);
    const input = hook === 'pre-push' && !isTerminal(0) ? (await readInput('-')).bytes.toString() : '';
    const project = await openForHook(cli, hook);
    const report =
      project &&
      (await runHook(project.ledger, {
        hook,
        args,
        input,
        isStrict: project.settings['hooks.strict'],
        sync: (options) => syncProject(project, options),
      }));
    return {
      json: report ?? {},
      text: () =>
        report && (report.pushed || report.pulled) ? lines(syncNews(report)).replace(/^(?=.)/gm, 'sl: ') : '',
    };
  },
});

/** A faulty setting must not get in git's way either. */
async function openForHook(cli: Cli, hook: HookName): Promise<Project | undefined> {
  try {
    const project = await cli.open();
    return project.withSettings({
      'sync.timeout': Math.min(HOOK_SECONDS, project.settings['sync.timeout']),
      'export.tracked': 'skip',
    });
  } catch (error) {
    if (hook === 'pre-push' && (await cli.settings(cli.findRepository())).values['hooks.strict']) throw error;
    warnOfFailure(cli, error);
    return undefined;
  }
}
