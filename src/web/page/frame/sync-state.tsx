import type { VNode } from 'preact';
import type { SyncState } from '../../../issues/views/board/sync-state.js';
import type { Problem } from '../../protocol.js';
import { type Loaded, useOutage } from '../data/live.js';
import { Time } from '../parts/marks.js';
import { type Summary, summaryOf, SYNCED } from './sync-summary.js';

interface Props {
  sync: Loaded<SyncState>;
  /** Shows again the banners that were closed. */
  onExplain: () => void;
}

/** How the clone stands to its remote, above the data branch and the time of the last sync. */
export function SyncStatus({ sync, onExplain }: Props): VNode {
  const { value: state } = sync;
  const outage = useOutage();
  const { tone, text } = outage ? outageSummary(outage) : describe(sync);
  const headline = <span class="clip">{text}</span>;
  const canExplain = !outage && (tone === 'error' || Boolean(state?.news.length));
  return (
    <div class="sync-status">
      <span class="sync-state" data-tone={tone} role="status">
        {canExplain ? (
          <button title="Show why" onClick={onExplain}>
            {headline}
          </button>
        ) : (
          headline
        )}
      </span>
      {state && (
        <small class="clip muted">
          <span title={`The data branch, stored on ${state.branch}`}>{state.data_branch}</span>
          {state.synced_at !== null && (
            <>
              {' · synced '}
              <Time value={state.synced_at} />
            </>
          )}
        </small>
      )}
    </div>
  );
}

/** For a checkout on another data branch, since the inbox is main's and a form can save there. */
export function MainStatus({ state }: { state: SyncState }): VNode {
  const { tone, text } = summaryOf(state, Date.now());
  return (
    <span class="sync-state" data-tone={tone}>
      <span>
        main: {text} {text === SYNCED && state.synced_at !== null && <Time value={state.synced_at} />}
      </span>
    </span>
  );
}

function outageSummary({ code }: Problem): Summary {
  return { tone: 'error', text: code === 'OFFLINE' || code === 'REFUSED' ? 'Not connected' : 'Can’t be read' };
}

function describe({ value, error }: Loaded<SyncState>): Summary {
  if (error) return { tone: 'error', text: 'Sync stopped' };
  return value ? summaryOf(value, Date.now()) : { tone: 'none', text: 'Checking…' };
}
