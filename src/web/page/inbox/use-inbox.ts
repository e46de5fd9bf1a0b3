import { useLayoutEffect } from 'preact/hooks';
import type { Inbox } from '../../../team/types.js';
import { Cell, useCell } from '../data/cell.js';
import { MODE } from '../data/client.js';
import { type Loaded, useRead } from '../data/live.js';

/** A snapshot has no actor. */
export const HAS_INBOX = MODE !== 'snapshot';

const shared = new Cell<Loaded<Inbox>>({});

/** For the app's frame. It reads nothing until it is wanted, so that the board can go first. */
export function useLiveInbox(isWanted: boolean): Loaded<Inbox> {
  const { value, error } = useRead('inbox.read', HAS_INBOX && isWanted ? {} : undefined);
  useLayoutEffect(() => shared.set({ value, error }), [value, error]);
  return { value, error };
}

export function useInbox(): Loaded<Inbox> {
  return useCell(shared);
}

export function useInboxCount(): number {
  return useInbox().value?.entries.length ?? 0;
}
