import type { VNode } from 'preact';
import type { Board } from '../../../issues/views/board/types.js';
import { CAN_WRITE, MODE } from '../data/client.js';
import { useRead } from '../data/live.js';
import { linkTo } from '../data/route.js';
import { SNAPSHOT } from '../data/snapshot.js';
import { Alerts } from './alerts.js';
import { SCREENS } from './screens.js';
import { SyncState } from './sync-state.js';
import { switchTheme } from './theme.js';

interface Props {
  board: Board | undefined;
  screen: string;
  onOpen: (dialog: 'new' | 'help') => void;
}

export function Header({ board, screen, onOpen }: Props): VNode {
  // The status starts git, and reads run one at a time, so it is asked for only once the board has loaded.
  const { value: status } = useRead('sync.status', MODE === 'snapshot' || !board ? undefined : {});
  const conflicts = status?.conflicts ?? SNAPSHOT?.conflicts.length ?? 0;
  return (
    <header>
      <div class="top">
        <a class="brand" href={linkTo('board')}>
          <img src="icon.svg" alt="" width="22" height="22" />
          <span class="clip">{board?.name ?? 'Ledger'}</span>
        </a>
        <nav aria-label="Screens">
          {SCREENS.map(({ name, title }) => (
            <a href={linkTo(name)} aria-current={name === screen ? 'page' : undefined}>
              {title}
              {name === 'conflicts' && conflicts > 0 && <span class="count attention">{conflicts}</span>}
            </a>
          ))}
        </nav>
        <div class="tools">
          <SyncState status={status} />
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
      <Alerts status={status} />
    </header>
  );
}
