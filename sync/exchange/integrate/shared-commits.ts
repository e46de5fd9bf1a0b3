// A commit that another remote or data branch has must stay as it is. Say the backup has our A, which adds a label,
// and we replay it as A' and then remove the label. To the next merge A is news from the backup, and the label is back.
import { join } from 'node:path';
import { isObject } from '../../../merge/codec/json.js';
import type { Json } from '../../../merge/types.js';
import { readState, replaceFile } from '../../disk/files.js';
import { type Commit, listCommits, withoutAncestorsOf } from '../../git/commits.js';
import { familyPatterns, listRefs } from '../../git/ref-listing.js';
import { isLedgerBranch } from '../../store/data-branches.js';
import type { Remote, Store } from '../../store/store.js';

const MARKS = 'refs/specledger/synced/';

/** Our commits after `tip` that nothing else has, newest first. */
export function privateCommits(store: Store, remote: Remote, tip: string | undefined, ours: string): Commit[] {
  return commitsExcept(store, ours, tip, otherTips(store, remote));
}

/** Whether something else has any of our `count` commits after `tip`. */
export function areCommitsShared(store: Store, remote: Remote, tip: string | undefined, count: number): boolean {
  const [ours, others] = [store.tip(), otherTips(store, remote)];
  return ours !== undefined && others.length > 0 && commitsExcept(store, ours, tip, others).length < count;
}

/** The commits that this branch last synced with on the other remotes. */
export function otherMarks(store: Store, remote: Remote): string[] {
  const pattern = `${MARKS}*/${encodeURIComponent(store.branch)}`;
  return [...listRefs(store.repo, [pattern])].flatMap(([ref, oid]) => (ref === remote.syncedRef ? [] : oid));
}

/** Noted before a push, since a kill can come between the remote's taking it and our mark. `undefined` takes it back. */
export function noteOffer(store: Store, remote: Remote, commit: string | undefined): void {
  replaceFile(offersPath(store), JSON.stringify({ ...readOffers(store), [remote.syncedRef]: commit }));
}

function commitsExcept({ repo }: Store, ours: string, tip: string | undefined, others: readonly string[]): Commit[] {
  // Git may have pruned a commit that was offered and never taken.
  const present = others.length === 0 ? [] : listCommits(repo, ['--ignore-missing', '--no-walk', ...others]);
  const excluded = [...new Set([tip ?? [], present.map(({ oid }) => oid)].flat())];
  return withoutAncestorsOf(repo, listCommits(repo, [ours, ...excluded.map((oid) => `^${oid}`)]), excluded);
}

function otherTips(store: Store, remote: Remote): string[] {
  const { mainBranch } = store;
  const refs = listRefs(store.repo, [
    ...familyPatterns('refs/heads/', mainBranch),
    ...familyPatterns('refs/remotes/**/', mainBranch),
    ...familyPatterns(`${MARKS}*/`, encodeURIComponent(mainBranch)),
  ]);
  const offers = Object.entries(readOffers(store)).flatMap(([ref, oid]) => {
    const isOfLedger = isLedgerBranch(mainBranch, decodeURIComponent(ref.slice(ref.lastIndexOf('/') + 1)));
    return isOfLedger && typeof oid === 'string' && /^[0-9a-f]+$/.test(oid) ? [[ref, oid] as const] : [];
  });
  const own = [store.ref, remote.trackingRef, remote.syncedRef];
  return [...new Set([...refs, ...offers].flatMap(([ref, oid]) => (own.includes(ref) ? [] : oid)))];
}

function readOffers(store: Store): Record<string, Json | undefined> {
  const offers = readState<Json>(offersPath(store));
  return isObject(offers) ? offers : {};
}

function offersPath({ repo }: Store): string {
  return join(repo.stateDir, 'offered.json');
}
