// What every write to an issue means for the team, whichever command made it.
import type { Draft } from '../../../sync/records/draft.js';
import type { Store } from '../../../sync/store/store.js';
import { hasLapsed, hasLease, isHeldBy, withoutEndedWork, withRenewedLease } from '../../model/claims.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { followChildren } from './parents.js';
import { markAsRead } from './read-marks.js';
import { workerOf } from './worker.js';

/** Renews the writer's leases, marks what they have now read, and lets parents follow their children. */
export function completeWrite(store: Store, draft: Draft, { isPublished = false } = {}): void {
  for (const { before, after } of draft.changes.get(ISSUES)?.values() ?? []) {
    if (!before || !after) continue;
    const [old, issue] = [before.row.value as Issue, after.row.value as Issue];
    if (old.comments) markAsRead(draft, old, workerOf(store));
    const isRenewed =
      hasLease(old) && isHeldBy(old, workerOf(store)) && (isPublished || mayRenewHere(store, issue, draft.now));
    const completed = withoutEndedWork(isRenewed ? withRenewedLease(issue, draft.now) : issue);
    if (completed !== issue) draft.put(ISSUES, after.path, completed);
  }
  followChildren(store, draft);
}

/** Once a lease has ended, only the remote knows whether it was taken over. */
function mayRenewHere(store: Store, issue: Issue, now: Date): boolean {
  if (!hasLapsed(issue, now) || !store.remote()) return true;
  const hint = `Run \`sl claim ${issue.id} --renew\`.`;
  store.notify({ level: 'warning', message: `Your lease on ${issue.id} has ended, so another may take it.`, hint });
  return false;
}
