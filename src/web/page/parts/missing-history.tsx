import type { VNode } from 'preact';
import { SNAPSHOT } from '../data/snapshot.js';
import { counted, dateOf } from './format.js';

/** Ends a list of changes in a copy that does not reach back to the ledger's start. */
export function MissingHistory(): VNode | null {
  if (!SNAPSHOT?.is_history_cut) return null;
  const { activity } = SNAPSHOT;
  const oldest = activity.at(-1);
  return (
    <p class="muted">
      {oldest
        ? `This copy holds only the last ${counted(activity.length, 'commit')}, from ${dateOf(Date.parse(oldest.date) || 0)} on.`
        : 'This copy holds no history.'}{' '}
      In a clone, <code>sl log</code> has all of it.
    </p>
  );
}
