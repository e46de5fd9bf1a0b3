import type { VNode } from 'preact';
import type { SyncReport, SyncStatus } from '../../../../sync/exchange/types.js';
import type { Problem } from '../../protocol.js';
import { Cell, useCell } from '../data/cell.js';
import { CAN_WRITE, MODE } from '../data/client.js';
import { outage } from '../data/live.js';
import { SNAPSHOT } from '../data/snapshot.js';
import { tell } from '../data/toasts.js';
import { write } from '../data/write.js';
import { useBusy } from '../parts/controls.js';
import { counted } from '../parts/format.js';
import { useKeys } from '../parts/keys.js';
import { Time } from '../parts/marks.js';

/** Why the last sync from this page failed. */
export const syncFailure = new Cell<Problem | undefined>(undefined);

export function SyncState({ status }: { status: SyncStatus | undefined }): VNode {
  const [isBusy, run] = useBusy();
  const [isOut, hasFailed] = [Boolean(useCell(outage)), Boolean(useCell(syncFailure))];
  useKeys({ s: CAN_WRITE && (() => run(sync)) });
  if (MODE === 'snapshot') return <span class="muted">Snapshot, {SNAPSHOT && <Time value={SNAPSHOT.taken_at} />}</span>;
  const [tone, text] = isOut ? ['error', 'Not connected'] : describe(status, hasFailed);
  return (
    <>
      <span class="sync-state" data-tone={tone} role="status" title={status && `Branch ${status.branch}`}>
        <span class="clip">{text}</span>
      </span>
      {CAN_WRITE ? (
        <button aria-disabled={isBusy} onClick={() => run(sync)}>
          {isBusy ? 'Syncing…' : 'Sync'}
        </button>
      ) : (
        <span class="tag">Read-only</span>
      )}
    </>
  );
}

function describe(status: SyncStatus | undefined, hasFailed: boolean): [tone: string, text: string] {
  if (!status) return ['none', 'Checking…'];
  const { remote, rewritten, last_refusal, waiting_conflicts, local_ahead, remote_ahead } = status;
  if (hasFailed || rewritten || last_refusal || waiting_conflicts > 0) return ['error', 'Sync stopped'];
  if (remote === null) return ['none', 'No remote'];
  const news = [local_ahead > 0 && `${local_ahead} to publish`, remote_ahead > 0 && `${remote_ahead} incoming`];
  if (news.some(Boolean)) return ['warning', news.filter(Boolean).join(', ')];
  return status.stored_sha === null ? ['none', 'Not synced yet'] : ['info', 'Synced'];
}

async function sync(): Promise<void> {
  syncFailure.set(undefined);
  const report = await write('sync', {}, { onProblem: (problem) => syncFailure.set(problem) });
  if (report) tell({ tone: 'info', message: summaryOf(report) });
}

function summaryOf({ state, incoming, outgoing }: SyncReport): string {
  if (state === 'no-remote') return 'There is no remote, so the changes stay in this clone.';
  const received = `${counted(incoming.length, 'change')} came in`;
  return state === 'synced' ? `Synced: ${received}, ${outgoing.length} went out.` : `${received}. Nothing was pushed.`;
}
