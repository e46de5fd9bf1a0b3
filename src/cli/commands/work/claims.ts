import type { ClaimOptions, ReleaseOptions } from '../../../issues/write/claim-types.js';
import type { Issue } from '../../../model/issue-types.js';
import type { WaitOptions } from '../../../team/types.js';
import { usageError } from '../../../text/errors.js';
import { formatSpan } from '../../../text/span.js';
import type { Cli } from '../../cli.js';
import { defineCommand } from '../../command.js';
import { explainStrayText, type FilterOptions, ISSUE_IDS, SCOPE_OPTIONS, toFilter } from '../../issue-options.js';
import { oneOf } from '../../options.js';
import { readLongText } from '../../stdin.js';
import { lines } from '../../terminal/text.js';
import { lessonLines } from '../../views/memory.js';
import { confirm, oneOrAll } from '../../views/records.js';
import { WAIT_OPTIONS } from '../../wait-options.js';

export const claimCommand = defineCommand<
  [string | undefined],
  FilterOptions & ClaimOptions & WaitOptions & { wait?: boolean }
>({
  summary: 'Take an issue, so that nobody else does',
  details:
    'It publishes at once. Of any number of clones that race for an issue, exactly one gets exit 0. With a lease, the issue is ready again if you write nothing to it for that long.',
  args: [['[id]', 'default: the best ready issue, your own first, but no human step or gate']],
  options: [
    ['--for <span>', 'a lease, such as 30m or 2h (default: the setting claim.lease, or none)'],
    ['--renew', 'start the lease of your claim afresh'],
    ['--wait', 'sync until it is ready, or until there is work'],
    ...WAIT_OPTIONS,
    ...SCOPE_OPTIONS,
  ],
  examples: ['sl claim', 'sl claim SL-1a2b3c --for 2h', 'sl claim --wait --timeout 30m'],
  async run(cli, [id], { wait, renew, interval, timeout, ...options }) {
    oneOf({ wait, renew });
    if (!wait && (interval ?? timeout) !== undefined)
      throw usageError('--interval and --timeout are for waiting.', 'Add --wait. For a lease, use --for.');
    const input = { ...toFilter(options), id };
    const issue = await (wait
      ? cli.call('team.claimWhenReady', { ...input, interval, timeout })
      : cli.call('issues.claim', { ...input, renew }));
    const text = async (): Promise<string> =>
      lines(
        confirm(renew ? 'Renewed' : 'Claimed', [issue]),
        leaseLine(issue),
        !renew && (await lessonsUnder(cli, issue.id)),
      );
    return { json: issue, text };
  },
});

export const releaseCommand = defineCommand<[string[]], ReleaseOptions>({
  summary: 'Give up a claim, so that anyone can take the issue',
  details: "It makes the issue open and unassigned, and publishes at once. It also frees a teammate's stale claim.",
  args: [ISSUE_IDS],
  options: [
    ['-m, --comment <text>', 'where the work stands, for whoever takes it next', 'lines'],
    ['--force', 'although your lease has ended, and another has taken it over'],
  ],
  flagAliases: { '--message': '--comment', '--reason': '--comment' },
  async run(cli, [ids], { comment, force }) {
    const hint = 'A note goes after --comment: `sl release ID --comment "TEXT"`.';
    const input = { ids, force, comment: await readLongText('comment', comment) };
    const issues = await explainStrayText(ids, hint, cli.call('issues.release', input));
    return { json: oneOrAll(ids, issues), text: () => confirm('Released', issues) };
  },
});

function leaseLine({ active_claim: claim }: Issue): string | undefined {
  const seconds = claim?.lease_seconds;
  return seconds === undefined
    ? undefined
    : `The lease is ${formatSpan(seconds)}. Each of your writes to the issue renews it.`;
}

async function lessonsUnder(cli: Cli, id: string): Promise<string[]> {
  const lessons = await cli.call('memory.fitting', { ids: [id] });
  return lessons.length === 0 ? [] : ['', ...lessonLines(lessons)];
}
