import type { VNode } from 'preact';
import type { SyncReport } from '../../../../sync/exchange/types.js';
import { formatSpan } from '../../../text/span.js';
import { useCell } from '../data/cell.js';
import { ask } from '../data/client.js';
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
  const reply = await ask('sync', {});
  for (const { level, message, hint } of reply.notices) tell({ tone: level, message, hint });
  await refresh();
  if ('value' in reply) tell(describe(reply.value, dataBranch));
  else if (!reply.error.details?.isStanding) tell({ tone: 'error', ...reply.error });
}

function describe({ state, incoming, outgoing, conflicts, federated }: SyncReport, dataBranch: string): Toast {
  if (state === 'no-remote' && !federated)
    return { tone: 'info', message: 'There is no remote, so the changes stay in this clone.' };
  const isMain = dataBranch === 'main';
  const received = `${counted(incoming.length, 'change')} came in`;
  const exchange = `Synced${isMain ? '' : ` the data branch ${dataBranch}`}: ${received}, ${outgoing.length} went out.`;
  const met = conflicts.length > 0 ? ` It met ${counted(conflicts.length, 'conflict')}.` : '';
  return {
    tone: met ? 'warning' : 'info',
    message:
      (state === 'synced' ? exchange : `${received}${state === 'no-remote' ? '.' : '. Nothing was pushed.'}`) + met,
    hint: isMain ? undefined : 'The team does not see its changes until it is merged.',
  };
}
