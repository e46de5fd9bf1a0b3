import type { VNode } from 'preact';
import type { SyncState } from '../../../issues/views/board/sync-state.js';
import type { Board } from '../../../issues/views/board/types.js';
import { CAN_WRITE, MODE } from '../data/client.js';
import { useOutage, useRead } from '../data/live.js';
import { linkTo } from '../data/route.js';
import { SNAPSHOT } from '../data/snapshot.js';
import { Command } from '../parts/command.js';
import { Time } from '../parts/marks.js';
import { Alerts, reopenAlerts, reopenStop } from './alerts.js';
import { focusContent } from './content-focus.js';
import { SyncControls } from './sync-controls.js';
import { MainStatus, SyncStatus } from './sync-state.js';
import { Tabs } from './tabs.js';
import { switchTheme } from './theme.js';

interface Props {
  board: Board | undefined;
  screen: string;
  onOpen: (dialog: 'new' | 'help') => void;
}

export function Header({ board, screen, onOpen }: Props): VNode {
  // The status starts git, and reads run one at a time, so it is asked for only once the board has loaded.
  const sync = useRead('board.sync', MODE === 'snapshot' || !board ? undefined : {});
  const { key = '', data_branch: dataBranch } = board ?? {};
  const afterSync = (): void => {
    sync.reload();
    reopenStop();
  };
  return (
    <header>
      <a class="skip" href={linkTo(screen)} onClick={skipToContent}>
        Skip to content
      </a>
      <div class="top">
        <a class="brand" href={linkTo('board')}>
          <img src="icon.svg" alt="" width="22" height="22" />
          <span class="clip">{board?.name ?? 'Ledger'}</span>
        </a>
        <Tabs screen={screen} conflicts={sync.value?.conflicts ?? SNAPSHOT?.conflicts.length ?? 0} />
        <div class="tools">
          {MODE === 'snapshot' ? (
            <span class="muted">Snapshot, {SNAPSHOT && <Time value={SNAPSHOT.taken_at} />}</span>
          ) : (
            <SyncStatus sync={sync} onExplain={() => reopenAlerts(key)} />
          )}
          {MODE === 'read-only' && <span class="tag">Read-only</span>}
          {CAN_WRITE && <SyncControls dataBranch={dataBranch} onSynced={afterSync} />}
          {CAN_WRITE && (
            <button class="primary" aria-label="New issue" onClick={() => onOpen('new')}>
              New<span class="wide-only"> issue</span>
            </button>
          )}
          <button class="quiet" aria-label="Light or dark" title="Light or dark" onClick={switchTheme}>
            <span class="theme-icon" />
          </button>
          <button class="quiet wide-only" aria-label="Shortcuts" title="Shortcuts" onClick={() => onOpen('help')}>
            ?
          </button>
        </div>
      </div>
      {dataBranch !== undefined && dataBranch !== 'main' && <BranchBar name={dataBranch} main={sync.value?.main} />}
      <Alerts sync={sync} screen={screen} boardKey={key} />
    </header>
  );
}

function BranchBar({ name, main }: { name: string; main: SyncState | undefined }): VNode {
  const outage = useOutage();
  return (
    <div class="branch-bar" data-tone="warning" role="status">
      <p>
        <strong>On the data branch {name}.</strong> The team does not see changes here until it is merged.
      </p>
      {main && !outage && <MainStatus state={main} />}
      {MODE !== 'snapshot' && (
        <span class="wide-only">
          <Command text="sl branch switch main" />
        </span>
      )}
    </div>
  );
}

/** The address after `#` names the screen, so it can't name an anchor. */
function skipToContent(event: MouseEvent): void {
  event.preventDefault();
  focusContent();
}
