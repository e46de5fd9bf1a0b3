import type { LedgerError } from '../../../../merge/error.js';
import { RECOVERY_MODES, WAYS_OUT } from '../../../../sync/guards/types.js';
import type { RecordSummary } from '../../../../sync/records/types.js';
import { describeDrop, type RecoveryPlan, type RecoveryResult } from '../../../../sync/recovery/types.js';
import { usageError } from '../../../text/errors.js';
import { named } from '../../../text/name-in-hints.js';
import { defineCommand, type OptionSpec } from '../../command.js';
import { oneOf } from '../../options.js';
import { askToConfirm } from '../../terminal/prompt.js';
import { escapeLine, indent, lines, style } from '../../terminal/text.js';
import { wrapOnTerminal } from '../../terminal/wrap.js';
import { recordLine, section } from '../../views/records.js';
import { lossLines, unseenLines } from '../../views/rewritten.js';
import { renderSync } from '../../views/sync.js';

type Options = Partial<
  Record<'merge' | 'acceptRewrite' | 'resetToRemote' | 'forcePush' | 'undo' | 'squash' | 'yes', boolean>
> & {
  remote?: string;
};

const STATES = {
  'in-sync': 'is the same as yours',
  ahead: 'lacks only your unpublished changes; try `sl sync` first',
  behind: 'has changes that you lack; `sl sync` is enough',
  diverged: 'has diverged from yours; `sl sync` merges the two',
  rewritten: 'was rewritten by a force-push',
  deleted: 'was deleted',
};

export default defineCommand<[], Options>({
  summary: 'Find a way out after a force-push',
  details:
    'With no flag, it lists what each way out would drop, and changes nothing. Each first saves both tips under refs/specledger/backups/.',
  options: [
    ...RECOVERY_MODES.map((mode): OptionSpec => [`--${mode}`, WAYS_OUT[mode]]),
    ['--squash', 'with --merge: publish one plain commit, for a host that demands a linear history'],
    ['--undo', 'goes back to before the last recovery'],
    ['--remote <name>', 'recover with this remote instead of the main one'],
    ['-y, --yes', 'do not ask before dropping records'],
  ],
  async run(cli, _, options) {
    const mode = oneOf({
      merge: options.merge,
      'accept-rewrite': options.acceptRewrite,
      'reset-to-remote': options.resetToRemote,
      'force-push': options.forcePush,
      undo: options.undo,
    });
    const { remote, squash } = options;
    const command = escapeLine(named('sl recover') + (remote === undefined ? '' : ` --remote ${remote}`));
    if (mode === undefined) {
      if (squash) throw usageError('--squash goes with --merge.', 'Run `sl recover --merge --squash`.');
      return cli.report('recovery.plan', { remote }, (plan) => wrapOnTerminal(renderPlan(plan, command)));
    }
    // Each try fetches again, and asks again if that adds to what would be dropped.
    const take = (agreedDrops?: RecordSummary[]): Promise<RecoveryResult> =>
      cli
        .call('recovery.run', { mode, remote, squash, confirmed: options.yes, agreedDrops })
        .catch(async (error: unknown) => {
          await askToConfirm(cli, error);
          return take((error as LedgerError).details.records as RecordSummary[]);
        });
    const result = await take();
    return { json: result, text: () => wrapOnTerminal(renderResult(result, command)) };
  },
});

function renderPlan(plan: RecoveryPlan, command: string): string {
  const state = escapeLine(`The branch ${plan.branch} on ${plan.remote} ${named(STATES[plan.state])}.`);
  const unseen = unseenLines(plan.unseen);
  if (plan.state === 'in-sync' && unseen.length > 0) return lines(state, unseen);
  if (plan.state === 'in-sync') return `${state} There is nothing to recover.`;
  const lost = plan.lost_on_remote;
  const ways = plan.ways_out.flatMap(({ mode, drops }) => [
    `${style.bold(`${command} --${mode}`)} ${WAYS_OUT[mode]}.`,
    indent(
      lines(section('Compared with keeping everything', drops, (record) => escapeLine(describeDrop(record)))) ||
        'Drops nothing.',
    ),
  ]);
  return lines(
    state,
    lost.length > 0 && style.bold(`Synced before, but lost on the remote (${lost.length})`),
    lossLines(lost, 20).map((line) => indent(line)),
    section('Your unpublished changes', plan.unpublished, recordLine),
    unseen,
    '',
    ways,
    '',
    `Each saves both sides first, and \`${command} --undo\` goes back.`,
  );
}

function renderResult({ mode, backup, dropped, sync }: RecoveryResult, command: string): string {
  const done = {
    'reset-to-remote': 'The ledger is now exactly the remote.',
    'force-push': 'The remote is now exactly your ledger.',
    undo: 'The ledger is back where it was before the last recovery.',
  };
  return lines(
    section('Dropped', dropped, (record) => escapeLine(describeDrop(record))),
    sync ? renderSync(sync) : done[mode as keyof typeof done],
    `The state before is saved under ${backup}. \`${command} --undo\` goes back.`,
  );
}
