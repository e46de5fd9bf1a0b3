import { reportOf } from '../../../../sync/exchange/report.js';
import type { SyncReport } from '../../../../sync/exchange/types.js';
import type { InputOf } from '../../../api/call.js';
import type { Cli, Output } from '../../cli.js';
import { defineCommand } from '../../command.js';
import { oneOf, parseStrategy, STRATEGY } from '../../options.js';
import { askAbout, declined } from '../../terminal/prompt.js';
import { lines } from '../../terminal/text.js';
import { wrapOnTerminal } from '../../terminal/wrap.js';
import { renderSync, syncNews } from '../../views/sync.js';

interface Options {
  remote?: string;
  push: boolean;
  dryRun?: boolean;
  message?: string;
  strategy?: string;
  squash?: boolean;
  allowMassDelete?: boolean;
  keepRecords?: boolean;
  allowSecrets?: boolean;
  authors?: boolean;
  watch?: boolean;
  interval?: number;
}

export default defineCommand<[], Options>({
  summary: "Get your teammates' changes, and publish yours",
  details: 'It needs no init. With no remote, it commits and says so.',
  options: [
    ['--remote <name>', 'sync with this remote alone; a URL will do'],
    ['--no-push', 'fetch and merge, but publish nothing'],
    ['--dry-run', 'show what would happen, and change nothing'],
    ['-m, --message <text>', 'the message of the commit that takes in edited exports, or of the squashed one'],
    STRATEGY,
    ['--squash', 'publish the net change as one new commit, if the remote refuses an earlier one'],
    ['--allow-mass-delete', 'go on with a mass deletion'],
    ['--keep-records', 'undo a mass deletion, and go on'],
    ['--allow-secrets', 'publish what looks like a secret, since it is none'],
    ['--authors', 'with --json: also say who changed what, as changed_by'],
    ['--watch', 'stay in the foreground: publish changes as they happen, and poll the remote'],
    ['--interval <span>', 'how often --watch polls (default: 5s)', 'seconds'],
  ],
  examples: ['sl sync', 'sl sync --dry-run', 'sl sync --watch'],
  async run(cli, _, flags) {
    const choice = oneOf({ 'allow-mass-delete': flags.allowMassDelete, 'keep-records': flags.keepRecords });
    // A watcher must not carry a decision over to deletions that nobody has seen.
    oneOf({ watch: flags.watch, [choice ?? 'dry-run']: choice ?? flags.dryRun });
    oneOf({ watch: flags.watch, squash: flags.squash });
    oneOf({ watch: flags.watch, 'allow-secrets': flags.allowSecrets });
    const options = {
      remote: flags.remote,
      push: flags.push && undefined,
      message: flags.message,
      strategy: parseStrategy(flags.strategy),
      withAuthors: flags.authors ?? !cli.isJson,
    };
    if (flags.watch) return watchUntilSignal(cli, { ...options, interval: flags.interval });
    if (flags.interval !== undefined)
      cli.notify({ level: 'warning', message: '--interval is ignored, so this syncs once.', hint: 'Add --watch.' });
    const report = await syncOrAsk(cli, {
      ...options,
      dryRun: flags.dryRun,
      squash: flags.squash,
      allowSecrets: flags.allowSecrets,
      massDeletion: choice && (choice === 'keep-records' ? choice : 'allow'),
    });
    const isPushOff =
      report.state === 'not-pushed' && (await cli.call('config.get', { key: 'no-push' })).value === true;
    return { json: report, text: () => renderSync(report, isPushOff) };
  },
});

async function syncOrAsk(cli: Cli, options: InputOf<'sync'>): Promise<SyncReport> {
  try {
    return await cli.call('sync', options, { onProgress: cli.progress.show });
  } catch (error) {
    const done = reportOf(error);
    if (done && !cli.isJson) await cli.print({ json: done, text: () => wrapOnTerminal(lines(syncNews(done))) });
    if (options.dryRun) throw error;
    const question = 'Delete them (yes), keep them (keep), or stop (no)? [no] ';
    const answer = await askAbout(cli, error, 'MASS_DELETION', question);
    if (!/^(?:y|yes|k|keep)$/.test(answer)) throw declined(error);
    return syncOrAsk(cli, { ...options, massDeletion: answer.startsWith('y') ? 'allow' : 'keep-records' });
  }
}

async function watchUntilSignal(cli: Cli, options: InputOf<'sync.watch'>): Promise<Output> {
  const stop = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => stop.abort());
  const result = await cli.call('sync.watch', options, {
    signal: stop.signal,
    onProgress: (step) => cli.tell(`${step}. Press Ctrl-C to stop.`),
    async onSync(report) {
      cli.forgetNotices();
      if (cli.isJson) cli.tell(renderSync(report));
      else await cli.print({ json: report, text: () => renderSync(report) });
    },
  });
  return { json: result, text: () => 'Stopped watching.' };
}
