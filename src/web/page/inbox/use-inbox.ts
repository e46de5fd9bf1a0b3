import { useEffect, useLayoutEffect } from 'preact/hooks';
import type { Inbox } from '../../../team/types.js';
import { Cell, useCell } from '../data/cell.js';
import { MODE } from '../data/client.js';
import { type Loaded, useRead } from '../data/live.js';

/** The server's clock may be behind, and a timer can't hold weeks. */
const [SHORTEST_WAIT_MS, LONGEST_WAIT_MS] = [1000, 3_600_000];

/** A snapshot has no actor. */
export const HAS_INBOX = MODE !== 'snapshot';

const shared = new Cell<Loaded<Inbox>>({});

/** For the app's frame. It reads nothing until it is wanted, so that the board can go first. */
export function useLiveInbox(isWanted: boolean): Loaded<Inbox> {
  const { value, error, reload } = useRead('inbox.read', HAS_INBOX && isWanted ? {} : undefined);
  useLayoutEffect(() => shared.set({ value, error }), [value, error]);
  useEffect(() => {
    if (!value?.changes_at) return undefined;
    const wait = Math.min(Math.max(value.changes_at - Date.now(), SHORTEST_WAIT_MS), LONGEST_WAIT_MS);
    const timer = setTimeout(reload, wait);
    return () => clearTimeout(timer);
  }, [value]);
  return { value, error };
}

export function useInbox(): Loaded<Inbox> {
  return useCell(shared);
}

export function useInboxCount(): number {
  return useInbox().value?.entries.length ?? 0;
}
