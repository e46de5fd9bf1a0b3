import { checkPrivateLedger, parsePushedRefs } from '../../../../hooks/check-push.js';
import { runHook, warnOfFailure } from '../../../../hooks/run.js';
import { VETO_CODE, VETO_VARIABLE } from '../../../../hooks/script.js';
import { type HookName, HOOKS } from '../../../../hooks/types.js';
import { isTerminal } from '../../../../sync/disk/terminal.js';
import { hasNews, reportOf } from '../../../../sync/exchange/report.js';
import type { SyncReport } from '../../../../sync/exchange/types.js';
import type { Settings } from '../../../config/types.js';
import { parseChoice } from '../../../text/input.js';
import type { Project } from '../../../project/project.js';
import { syncProject } from '../../../project/sync.js';
import { Cli } from '../../cli.js';
import { defineCommand } from '../../command.js';
import { readInput } from '../../stdin.js';
import { lines } from '../../terminal/text.js';
import { syncNews } from '../../views/sync.js';

const SECONDS_WITHOUT_PROGRESS = 15;
const SECONDS_IN_ALL = 60;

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
      const report = await runInProject(cli, hook, args, input);
      return { json: report ?? {}, text: () => (report && hasNews(report) ? renderNews(report) : '') };
    } catch (error) {
      const report = reportOf(error);
      if (report && hasNews(report) && !cli.isJson) cli.tell(renderNews(report));
      if (process.env[VETO_VARIABLE] === String(VETO_CODE)) process.exitCode = VETO_CODE;
      throw error;
    }
  },
});

/** Throws only to block a push. */
async function runInProject(cli: Cli, hook: HookName, args: string[], input: string): Promise<SyncReport | undefined> {
  const project = await openForHook(cli, hook, input);
  if (!project) return undefined;
  return runHook(project.ledger, {
    hook,
    args,
    input,
    isStrict: project.settings['hooks.strict'],
    sync: (options) => syncProject(project, { ...options, signal: AbortSignal.timeout(SECONDS_IN_ALL * 1000) }),
  });
}

function renderNews(report: SyncReport): string {
  return lines(syncNews(report)).replace(/^(?=.)/gm, 'sl: ');
}

/** A faulty setting must not get in git's way either. */
async function openForHook(cli: Cli, hook: HookName, input: string): Promise<Project | undefined> {
  try {
    const project = await cli.open();
    return project.withSettings({
      'sync.timeout': Math.min(SECONDS_WITHOUT_PROGRESS, project.settings['sync.timeout']),
      'export.tracked': 'skip',
    });
  } catch (error) {
    const settings = hook === 'pre-push' ? await readableSettings(cli) : undefined;
    if (settings?.['hooks.strict']) throw error;
    if (settings?.['sync.remote'] === 'none') checkPrivateLedger(settings['sync.branch'], parsePushedRefs(input));
    warnOfFailure(cli, error);
    return undefined;
  }
}

/** The settings that are not at fault. If not even those can be read, the caller's warning names the cause. */
async function readableSettings(cli: Cli): Promise<Settings | undefined> {
  try {
    return (await cli.settings(cli.findRepository())).values;
  } catch {
    return undefined;
  }
}
