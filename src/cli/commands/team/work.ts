import { dirname, relative } from 'node:path';
import { groupBy } from '../../../../merge/multimap.js';
import type { Job } from '../../../model/team-types.js';
import type { WorkOptions, WorkReport } from '../../../team/types.js';
import { escapeLine } from '../../../text/escape.js';
import { defineCommand } from '../../command.js';
import { type FilterOptions, SCOPE_OPTIONS, toFilter, WORK_OPTIONS } from '../../issue-options.js';
import { counted, indent, lines, style } from '../../terminal/text.js';
import { wrapOnTerminal } from '../../terminal/wrap.js';
import { write } from '../../terminal/write.js';
import { titleLine } from '../../views/records.js';
import { INTERVAL } from '../../wait-options.js';

const VERBS: Record<Job['state'], string> = {
  running: 'started',
  closed: 'closed',
  submitted: 'in review',
  asked: 'asked',
  released: 'released',
  lost: 'lost',
};
const VERB_COLUMNS = 10;
// In milliseconds. Under npx one Ctrl-C arrives twice: from the terminal, and passed on.
const ONE_KEY_PRESS = 1000;

export default defineCommand<[string[]], FilterOptions & WorkOptions>({
  summary: 'Run a command, such as an agent, for each ready issue',
  details:
    "Each job has a claim with a lease, a worktree and branch from the remote's default branch, and a log file. It gets SL_ISSUE and an SL_ACTOR of its own, and {id} in an argument is the id. An issue that it leaves neither closed, submitted nor asked about is released, and not tried again in this run. The run ends when nothing is ready or running, with exit 1 if a job failed.",
  args: [['<command...>', 'the program and its arguments, after --']],
  options: [
    ['-j, --jobs <n>', 'how many run at once (default: 1)', 'count'],
    ['--for <span>', 'the lease, which is renewed while a job runs (default: claim.lease, or 10m)'],
    ['--wait', 'when nothing is ready, wait for more'],
    ['--max <n>', 'start at most this many jobs', 'count'],
    INTERVAL,
    ...SCOPE_OPTIONS,
    ...WORK_OPTIONS.filter(([flags]) => !/--(?:sort|limit)/.test(flags)),
  ],
  examples: [
    'sl work --jobs 3 -- ./agent.sh {id}',
    'sl work --wait -l bot -- claude -p "Do {id}. Run sl prime first."',
  ],
  async run(cli, [command], options) {
    const onJob = (job: Job): void => (cli.isJson ? cli.tell(describeJob(job)) : write(1, `${describeJob(job)}\n`));
    const report = await cli.call('team.work', { ...toFilter(options), command }, { signal: stopSignal(), onJob });
    return { json: report, text: () => summarize(report), exitCode: report.failed > 0 ? 1 : 0 };
  },
});

/** A second signal ends this process at once, and the leases then end by themselves. */
function stopSignal(): AbortSignal {
  const stop = new AbortController();
  let first: number | undefined;
  const onSignal = (): void => {
    first ??= Date.now();
    if (Date.now() > first + ONE_KEY_PRESS) process.exit(1);
    stop.abort();
  };
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, onSignal);
  return stop.signal;
}

function describeJob({ id, title, state, failure, log, worktree }: Job): string {
  const paint = failure === null ? (state === 'running' ? style.dim : style.green) : style.red;
  const start = `${new Date().toTimeString().slice(0, 8)}  ${paint(VERBS[state].padEnd(VERB_COLUMNS))}`;
  const notes = [
    failure !== null && `The job ${failure}. Log: ${escapeLine(relative('.', log))}`,
    state !== 'running' && worktree !== null && `Unpublished work stays in ${escapeLine(relative('.', worktree))}`,
  ];
  return lines(
    wrapOnTerminal(start + titleLine({ id, title }), 1, ' '.repeat(10 + VERB_COLUMNS)),
    notes.flatMap((note) => (note ? wrapOnTerminal(indent(note, ' '.repeat(10))) : [])),
  );
}

function summarize({ jobs, failed }: WorkReport): string {
  const [first] = jobs;
  if (!first) return '';
  const counts = [...groupBy(jobs, ({ state }) => state)].map(([state, own]) => `${own.length} ${VERBS[state]}`);
  const failures = failed > 0 ? ` ${failed} failed.` : '';
  return wrapOnTerminal(
    `${counted(jobs.length, 'job')}: ${counts.join(', ')}.${failures} Logs: ${escapeLine(relative('.', dirname(first.log)))}`,
  );
}
