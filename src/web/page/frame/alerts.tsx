// What stops a sync or a read, each with the command that leads out.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { SyncStatus } from '../../../../sync/exchange/types.js';
import { useCell } from '../data/cell.js';
import { outage, warnings } from '../data/live.js';
import { counted } from '../parts/format.js';
import { Banner } from '../parts/states.js';
import { syncFailure } from './sync-state.js';

export function Alerts({ status }: { status: SyncStatus | undefined }): VNode {
  const [cut, failure, noticed] = [useCell(outage), useCell(syncFailure), useCell(warnings)];
  const [dismissed, setDismissed] = useState<string[]>([]);
  const forget = (): void => syncFailure.set(undefined);
  // Once the two sides agree on a new commit, a sync from elsewhere has got through.
  const agreed = status?.local_ahead === 0 && status.remote_ahead === 0 ? status.stored_sha : null;
  useEffect(() => {
    if (agreed) forget();
  }, [agreed]);
  const stop = status && syncStop(status);
  return (
    <div class="alerts">
      {cut && <Banner tone="error" {...cut} />}
      {failure ? <Banner tone="error" {...failure} onDismiss={forget} /> : stop && <Banner tone="error" {...stop} />}
      {noticed
        .filter(({ message }) => !dismissed.includes(message))
        .map(({ message, hint }) => (
          <Banner
            tone="warning"
            message={message}
            hint={hint}
            onDismiss={() => setDismissed([...dismissed, message])}
          />
        ))}
    </div>
  );
}

function syncStop(status: SyncStatus): { message: string; hint: string } | undefined {
  if (status.rewritten) {
    const message = 'The remote’s ledger was rewritten, so syncing has stopped. Your records are safe here.';
    return { message, hint: 'Run `sl recover` to see what differs, and the ways out.' };
  }
  if (status.waiting_conflicts > 0) {
    const message = `Nothing is published until you decide ${counted(status.waiting_conflicts, 'conflict')}.`;
    return { message, hint: 'Open Conflicts, or run `sl conflicts`.' };
  }
  if (!status.last_refusal) return undefined;
  return { message: `The remote refused the last push: ${status.last_refusal.message}`, hint: 'Run `sl doctor`.' };
}
