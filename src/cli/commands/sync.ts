import { hasNews, reportOf } from '../../../sync/exchange/report.js';
import type { SyncOptions, SyncReport } from '../../../sync/exchange/types.js';
import type { Project } from '../../project/project.js';
import { syncProject } from '../../project/sync.js';
import { Cli } from '../cli.js';
import { defineCommand, type Output } from '../command.js';
import { oneOf, parseStrategy, STRATEGY } from '../options.js';
import { askAbout, declined } from '../terminal/prompt.js';
import { lines } from '../terminal/text.js';
import { renderSync, syncNews } from '../views/sync.js';

interface Options {
  push: boolean;
  dryRun?: boolean;
  message?: string;
  strategy?: string;
  squash?: boolean;
  allowMassDelete?: boolean;
  keepRecords?: boolean;
  watch?: boolean;
  interval?: number;
}

export default defineCommand<[], Options>({
  summary: "Merge with the remote's ledger, and publish ours",
  details: 'It needs no init. With no remote, it commits and says so.',
  options: [
    ['--no-push', 'fetch and merge, but publish nothing'],
    ['--dry-run', 'show what would happen, and change nothing'],
    ['-m, --message <text>', 'the message of the commit that takes in edited exports, or of the squashed one'],
    STRATEGY,
    ['--squash', 'publish the net change as one new commit, if the remote refuses an earlier one'],
    ['--allow-mass-delete', 'go on with a mass deletion'],
    ['--keep-records', 'undo a mass deletion, and go on'],
    ['--watch', 'stay in the foreground: publish changes as they happen, and poll the remote'],
    ['--interval <seconds>', 'how often --watch polls (default: 5)', 'count'],
  ],
  async run(cli, _, flags) {
    const choice = oneOf({ 'allow-mass-delete': flags.allowMassDelete, 'keep-records': flags.keepRecords });
    // A watcher must not carry a decision over to deletions that nobody has seen.
    oneOf({ watch: flags.watch, [choice ?? 'dry-run']: choice ?? flags.dryRun });
    oneOf({ watch: flags.watch, squash: flags.squash });
    const strategy = parseStrategy(flags.strategy);
    const project = await cli.open({ 'conflict.strategy': strategy });
    const options: SyncOptions = {
      push: flags.push && undefined,
      dryRun: flags.dryRun,
      message: flags.message,
      squash: flags.squash,
      strategy,
    };
    if (flags.watch) return watchUntilSignal(cli, project, options, flags.interval);
    const report = await syncOrAsk(cli, project, {
      ...options,
      onProgress: cli.progress.show,
      massDeletion: choice && (choice === 'keep-records' ? choice : 'allow'),
    });
    return { json: report, text: () => renderSync(report) };
  },
});

async function syncOrAsk(cli: Cli, project: Project, options: SyncOptions): Promise<SyncReport> {
  try {
    return await syncProject(project, options);
  } catch (error) {
    const done = reportOf(error);
    if (done && !cli.isJson) await cli.print({ json: done, text: () => lines(syncNews(done)) });
    const answer = await askAbout(
      cli,
      error,
      options.dryRun ? '' : 'MASS_DELETION',
      'Delete them (yes), keep them (keep), or stop (no)? [no] ',
    );
    if (!/^(?:y|yes|k|keep)$/.test(answer)) throw declined(error);
    return syncOrAsk(cli, project, { ...options, massDeletion: answer.startsWith('y') ? 'allow' : 'keep-records' });
  }
}

async function watchUntilSignal(cli: Cli, project: Project, options: SyncOptions, seconds = 5): Promise<Output> {
  const { watch } = await import('../../../sync/exchange/watch.js');
  const stop = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => stop.abort());
  const { signal } = stop;
  let syncs = 0;
  cli.tell('Watching for changes. Press Ctrl-C to stop.');
  await watch(project.ledger, {
    signal,
    intervalMs: Math.max(1, seconds) * 1000,
    sync: () => syncProject(project, { ...options, signal }),
    async onSync(report) {
      if (!hasNews(report)) return;
      syncs++;
      cli.forgetNotices();
      if (cli.isJson) cli.tell(renderSync(report));
      else await cli.print({ json: report, text: () => renderSync(report) });
    },
  });
  return { json: { stopped: true, syncs }, text: () => 'Stopped watching.' };
}
