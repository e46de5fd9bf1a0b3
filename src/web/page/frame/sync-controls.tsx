import type { VNode } from 'preact';
import type { SyncReport } from '../../../../sync/exchange/types.js';
import type { ReportWithMain } from '../../../project/sync-with-main.js';
import { formatSpan } from '../../../text/span.js';
import type { SyncReply } from '../../protocol.js';
import { useCell } from '../data/cell.js';
import { post } from '../data/client.js';
import { refresh } from '../data/live.js';
import { pulse, syncEvery } from '../data/pulse.js';
import { tell, type Toast } from '../data/toasts.js';
import { useBusy } from '../parts/controls.js';
import { counted } from '../parts/format.js';
import { useKeys } from '../parts/keys.js';

const INTERVALS = [15, 60, 300, 900];

interface Props {
  dataBranch: string | undefined;
  /** After a sync by the button, however it ended. */
  onSynced: () => void;
}

/** The Sync button, and the choice of how often the server syncs by itself. */
export function SyncControls({ dataBranch = 'main', onSynced }: Props): VNode {
  const [isBusy, run] = useBusy();
  const interval = useCell(pulse)?.interval ?? null;
  const start = (): void => run(() => sync(dataBranch).then(onSynced));
  useKeys({ s: start });
  const intervals = [...new Set([...INTERVALS, interval ?? []].flat())].toSorted((first, second) => first - second);
  return (
    <div class="sync-controls">
      <button aria-disabled={isBusy} aria-keyshortcuts="s" onClick={start}>
        {isBusy ? 'Syncing…' : 'Sync'}
      </button>
      <span class="sync-interval" data-interval={interval ? formatSpan(interval) : undefined}>
        <select
          aria-label="Automatic sync"
          title="Automatic sync"
          value={interval ?? ''}
          onChange={({ currentTarget }) => void choose(Number(currentTarget.value) || null)}
        >
          <option value="">Only when I ask</option>
          {intervals.map((seconds) => (
            <option value={seconds}>Every {formatSpan(seconds)}</option>
          ))}
        </select>
      </span>
    </div>
  );
}

async function choose(seconds: number | null): Promise<void> {
  const reply = await syncEvery(seconds);
  if ('error' in reply) tell({ tone: 'error', ...reply.error });
}

async function sync(dataBranch: string): Promise<void> {
  const reply: SyncReply = await post('api/sync', {});
  for (const { level, message, hint } of reply.notices) tell({ tone: level, message, hint });
  await refresh();
  if ('value' in reply) tell(describeSync(reply.value, dataBranch));
  else if (!reply.error.details?.isStanding) tell({ tone: 'error', ...reply.error });
}

function describeSync({ main, ...own }: ReportWithMain, dataBranch: string): Toast {
  if (own.state === 'no-remote' && !own.federated)
    return { tone: 'info', message: 'There is no remote, so the changes stay in this clone.' };
  const tone = own.conflicts.length > 0 || main?.conflicts.length ? 'warning' : 'info';
  if (!main) return { tone, message: describeExchange(own) };
  return {
    tone,
    message: describeExchange(main, 'main'),
    hint: describeExchange(own, `the data branch ${dataBranch}`),
  };
}

function describeExchange(report: SyncReport, branch?: string): string {
  const { state, incoming, outgoing, conflicts, stays_deleted } = report;
  const received = `${counted(incoming.length, 'change')} came in`;
  const met = conflicts.length > 0 ? ` It met ${counted(conflicts.length, 'conflict')}.` : '';
  if (state === 'synced') return `Synced${branch ? ` ${branch}` : ''}: ${received}, ${outgoing.length} went out.${met}`;
  const unpushed = ` Nothing was pushed${stays_deleted ? '' : ', since the setting no-push is on'}.`;
  return `${received}${branch ? ` on ${branch}` : ''}.${state === 'no-remote' ? '' : unpushed}${met}`;
}
