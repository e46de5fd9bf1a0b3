import type { Refusal, SyncStatus, SyncStop } from '../../../../sync/exchange/types.js';
import { named } from '../../../text/name-in-hints.js';
import { defineCommand } from '../../command.js';
import { counted, escapeBlock, escapeLine, indent, lines, shortTime } from '../../terminal/text.js';
import { wrapOnTerminal } from '../../terminal/wrap.js';
import { unseenLines } from '../../views/rewritten.js';

export default defineCommand<[], { offline?: boolean; remote?: string }>({
  summary: 'Say how the ledger stands to the remote',
  options: [
    ['--offline', 'use what was last fetched'],
    ['--remote <name>', 'compare with this remote instead of the main one'],
  ],
  run: (cli, _, options) =>
    cli.report('sync.status', options, (status) => wrapOnTerminal(render(status, options.remote))),
});

function render(status: SyncStatus, asked: string | undefined): string {
  const { conflicts, waiting_conflicts: waiting, last_refusal: refusal, stop, synced_at: syncedAt } = status;
  const holdUp = waiting > 0 ? `, ${waiting} holding up the sync` : '';
  return lines(
    escapeLine(named(describe(status, asked))),
    unseenLines(status.unseen),
    conflicts > 0 && named(`${counted(conflicts, 'unreviewed conflict')}${holdUp}. Run \`sl conflicts list\`.`),
    stop !== null && describeStop(stop, status.remote),
    refusal !== null && stop?.code !== 'PUSH_REFUSED' && describeRefusal(refusal),
    status.federated_stops.map((other) => describeStop(other, other.remote)),
    syncedAt !== null && `Last synced: ${shortTime(syncedAt)}.`,
  );
}

function describeStop({ at, code, message, hint }: SyncStop, remote: string | null): string {
  const event = code === 'PUSH_REFUSED' ? `push was refused by ${remote}` : `sync with ${remote} stopped`;
  return lines(escapeLine(`The last ${event}, at ${at}:`), indent(escapeBlock(lines(message, named(hint)))));
}

function describeRefusal({ at, message }: Refusal): string {
  return lines(`The last push was refused, at ${escapeLine(at)}:`, indent(escapeBlock(message)));
}

function describe(status: SyncStatus, asked: string | undefined): string {
  const [ahead, behind] = [counted(status.local_ahead, 'commit'), counted(status.remote_ahead, 'commit')];
  const target = `${status.remote}/${status.branch}${status.reachable ? '' : ' as last fetched'}`;
  const flag = asked === undefined ? '' : ` --remote ${status.remote}`;
  if (status.remote === null) return `The ledger on ${status.branch} has no remote.`;
  if (status.rewritten && !status.remote_branch_exists && status.data_branch !== 'main')
    return `${target} was deleted. \`sl sync${flag}\` publishes it again only if you have added to it.`;
  if (status.rewritten)
    return `${target} was ${status.remote_branch_exists ? 'rewritten' : 'deleted'}. Run \`sl recover${flag}\` to see what that means.`;
  if (!status.remote_branch_exists) return `${target} does not exist yet. \`sl sync${flag}\` starts it.`;
  if (status.diverged)
    return `Diverged${status.significant ? ' significantly' : ''} from ${target}: ${ahead} here, ${behind} there. \`sl sync${flag}\` merges them.`;
  if (status.local_ahead > 0)
    return `${ahead} ahead of ${target}. \`sl diff\` shows what \`sl sync${flag}\` would publish.`;
  if (status.remote_ahead > 0) return `${behind} behind ${target}. Run \`sl sync${flag}\`.`;
  return status.stop ? `No commits ahead of ${target}, and none behind.` : `In sync with ${target}.`;
}
