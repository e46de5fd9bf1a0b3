import { readRef } from '../git/refs.js';
import { gitText } from '../git/runner.js';
import type { Remote, Store } from './store.js';

/**
 * The remote's commit that this clone last synced with. A branch that git made, or a remote that git renamed, has no
 * mark. The tracking ref's log then shows where we left the remote's history, so that a rewrite is still noticed.
 */
export function lastSynced({ repo, ref, isMain }: Store, { syncedRef, trackingRef }: Remote): string | undefined {
  const mark = readRef(repo, syncedRef);
  if (mark !== undefined || !isMain || [ref, trackingRef].some((name) => !readRef(repo, name))) return mark;
  return gitText(repo, ['merge-base', '--fork-point', trackingRef, ref], { allow: [1] }) || undefined;
}
