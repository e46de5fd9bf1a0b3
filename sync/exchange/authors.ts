import { sameValue } from '../../merge/equality.js';
import { samePlaced } from '../../merge/record.js';
import { BOOKKEEPING } from '../records/bookkeeping.js';
import { isLater } from '../records/known-lines.js';
import { describeChange } from '../records/tree-diff.js';
import { commitsBetween, readVersions } from '../store/versions/record-history.js';
import { isCarriedOver } from '../store/versions/merge-versions.js';
import type { Store } from '../store/store.js';
import type { AuthoredChange } from './types.js';

// After a long absence, reading every commit would take longer than the sync did.
const MOST_COMMITS = 500;

/** What each person did to each record after `base`, oldest first. It takes two git processes. */
export function whoChangedWhat(store: Store, base: string | undefined, tip: string | undefined): AuthoredChange[] {
  if (tip === undefined) return [];
  const versions = readVersions(store, [`--max-count=${MOST_COMMITS}`, ...commitsBetween(base, tip)]);
  const net = new Map<string, AuthoredChange>();
  const had = store.treeAt(base);
  for (const listed of versions.filter((each) => !BOOKKEEPING.has(each.table) && !isCarriedOver(each)).toReversed()) {
    // A rewritten history adds every record again, and may go through its old versions.
    const ours = listed.after && had.find(listed.table, listed.id, listed.after.path);
    if (ours && listed.after && (isLater(ours, listed.after) || (!listed.before && samePlaced(ours, listed.after))))
      continue;
    const version = { ...listed, before: listed.before ?? ours };
    const change = { ...describeChange(version), author: version.commit.author.name };
    const key = JSON.stringify([change.table, change.id, change.author]);
    const earlier = net.get(key);
    net.set(key, earlier ? addUp(earlier, change) : change);
  }
  return [...net.values()];
}

/** Priority 2 → 1 and then 1 → 0 is 2 → 0. A record that was added and then edited is still an addition. */
function addUp(earlier: AuthoredChange, later: AuthoredChange): AuthoredChange {
  const fields = new Map(Object.entries(earlier.fields));
  for (const [name, edit] of Object.entries(later.fields))
    fields.set(name, { ...(fields.get(name) ?? edit), to: edit.to });
  for (const [name, { from, to }] of fields) if (sameValue(from, to)) fields.delete(name);
  const change = earlier.change === 'added' && later.change === 'modified' ? 'added' : later.change;
  return { ...later, change, fields: Object.fromEntries(fields) };
}
