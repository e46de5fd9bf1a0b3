// The histories that this clone left when it followed a remote's rewrite. They may hold what someone meant to remove.
import { join } from 'node:path';
import { readState, removeFile, replaceFile } from '../disk/files.js';
import { isAncestor, mergeBases } from '../git/commits.js';
import { hasCommit } from '../git/objects.js';
import type { UnseenValues } from '../records/types.js';
import type { Store } from './store.js';

export interface DroppedHistory {
  remote: string;
  /** The commit that we had last synced there. */
  tip: string;
  /** Until someone decides on them. */
  unseen: UnseenValues[];
}

/** One that git has pruned can't be published any more, and is left out. */
export function droppedHistories(store: Store): DroppedHistory[] {
  const stored = readState<DroppedHistory[]>(pathOf(store));
  return Array.isArray(stored) ? stored.filter(({ tip }) => hasCommit(store.repo, tip)) : [];
}

/** Those with values that wait for a decision. A teammate's `recover --merge` may have brought one back. */
export function undecidedHistories(store: Store, head = store.tip()): DroppedHistory[] {
  return droppedHistories(store).filter(
    ({ tip, unseen }) => unseen.length > 0 && head !== undefined && !isAncestor(store.repo, tip, head),
  );
}

export function noteDropped(store: Store, history: DroppedHistory): void {
  save(store, [...droppedHistories(store).filter(({ tip }) => tip !== history.tip), history]);
}

/** The remote's values stand for good. */
export function acceptDropped(store: Store): void {
  const accepted = droppedHistories(store).map(({ remote, tip }) => ({ remote, tip, unseen: [] }));
  save(store, accepted);
}

/** Someone chose to keep all that `commit` has. */
export function keepDropped(store: Store, commit: string, published: readonly string[]): void {
  const others = droppedHistories(store).filter(({ tip }) => !holdsDropped(store, commit, tip, published));
  save(store, others);
}

/** Whether `commit` comes after a part of the dropped history that none of the `published` commits has. */
export function holdsDropped({ repo }: Store, commit: string, dropped: string, published: readonly string[]): boolean {
  return mergeBases(repo, commit, dropped).some((shared) => !published.some((tip) => isAncestor(repo, shared, tip)));
}

function save(store: Store, histories: readonly DroppedHistory[]): void {
  if (histories.length === 0) removeFile(pathOf(store));
  else replaceFile(pathOf(store), JSON.stringify(histories), { durable: true });
}

function pathOf({ branchDir }: Store): string {
  return join(branchDir, 'dropped-history.json');
}
