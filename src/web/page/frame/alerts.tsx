// What stops a sync or a read, and what syncs have met, each with the command that leads out.
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { SyncState } from '../../../issues/views/board/sync-state.js';
import { Cell, useCell } from '../data/cell.js';
import { type Loaded, useOutage, warnings } from '../data/live.js';
import { pulse } from '../data/pulse.js';
import { linkTo } from '../data/route.js';
import { Stored } from '../data/storage.js';
import { textsOf } from '../parts/format.js';
import { Banner } from '../parts/states.js';

const STOP = 'stop';

const storage = new Stored('localStorage');
/** The banners that were closed since the page was loaded. */
const closed = new Cell<string[]>([]);

interface Props {
  sync: Loaded<SyncState>;
  screen: string;
  /** Tells this clone from others that were served at the same address. */
  boardKey: string;
}

export function Alerts({ sync, screen, boardKey }: Props): VNode {
  const [outage, hidden] = [useOutage(), useCell(closed)];
  const close = (key: string): void => closed.set([...hidden, key]);
  const obstacle = !outage && (sync.error ?? sync.value?.obstacle);
  useEffect(reopenStop, [obstacle && obstacle.code]);
  const ofReads = useCell(warnings);
  const ofSyncs = (useCell(pulse)?.warnings ?? []).map((notice) => ({ ...notice, keys: [notice.message] }));
  const news: SyncState['news'] = [...(sync.value?.news ?? []), ...ofSyncs];
  // News stays closed after a reload, and a stop does not.
  const read = new Set(textsOf(storage.get(newsKey(boardKey))));
  const markRead = (keys: string[]): void => {
    storage.set(newsKey(boardKey), [...news.flatMap((item) => item.keys).filter((key) => read.has(key)), ...keys]);
    closed.set([...hidden]);
  };
  const isToldAbove = (message: string): boolean =>
    [...(obstacle ? [obstacle] : []), ...news].some((other) => other.message.startsWith(message));
  const review = screen !== 'conflicts' && <a href={linkTo('conflicts')}>Review</a>;
  return (
    <div class="alerts">
      {outage && <Banner tone="error" {...outage} />}
      {obstacle && !hidden.includes(STOP) && (
        <Banner tone="error" {...obstacle} onDismiss={() => close(STOP)}>
          {obstacle.code === 'CONFLICTS_WAITING' && review}
        </Banner>
      )}
      {news
        .filter(({ keys, hasOpenConflicts }) => keys.some((key) => !read.has(key)) && (!hasOpenConflicts || review))
        .map(({ message, hint, keys, hasOpenConflicts }) => (
          <Banner
            tone="warning"
            message={message}
            hint={hasOpenConflicts ? 'Nothing is lost: both values are kept.' : hint}
            onDismiss={() => markRead(keys)}
          >
            {hasOpenConflicts && review}
          </Banner>
        ))}
      {ofReads
        .filter(({ message }) => !hidden.includes(message) && !isToldAbove(message))
        .map(({ message, hint }) => (
          <Banner tone="warning" message={message} hint={hint} onDismiss={() => close(message)} />
        ))}
    </div>
  );
}

export function reopenStop(): void {
  closed.set(closed.value.filter((key) => key !== STOP));
}

export function reopenAlerts(boardKey: string): void {
  storage.set(newsKey(boardKey), undefined);
  closed.set([]);
}

function newsKey(boardKey: string): string {
  return `specledger-read-news ${boardKey}`;
}
