import { useLayoutEffect } from 'preact/hooks';
import type { Inbox } from '../../../team/types.js';
import type { Loaded } from '../data/live.js';
import { linkTo, route } from '../data/route.js';
import { HAS_INBOX } from '../inbox/use-inbox.js';

/** Whether the address leaves it to the inbox which screen is shown. */
export function isScreenUndecided(): boolean {
  return HAS_INBOX && ['', '#/'].includes(location.hash);
}

/** The choice goes into the address, so that nothing that arrives later moves the user. */
export function useFirstScreen({ value, error }: Loaded<Inbox>): void {
  useLayoutEffect(() => {
    if (!isScreenUndecided() || (!value && !error)) return;
    const screen = value && value.entries.length > 0 ? 'inbox' : 'board';
    history.replaceState(history.state, '', linkTo(screen));
    route.set({ ...route.value, screen });
  });
}
