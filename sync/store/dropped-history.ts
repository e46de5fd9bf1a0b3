// The histories that this clone left when it followed a remote's rewrite. They may hold what someone meant to remove.
import { join } from 'node:path';
import { readState, removeFile, replaceFile } from '../disk/files.js';
import { isAncestor, listCommits, mergeBases } from '../git/commits.js';
import { hasCommit } from '../git/objects.js';
import type { UnseenValues } from '../records/types.js';
import { MAIN } from './data-branches.js';
import { commitsBetween } from './versions/record-history.js';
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
  return read(store, pathOf(store));
}

/** Those with values that wait for a decision. A teammate's `recover --merge` may have brought one back. */
export function undecidedHistories(store: Store, head = store.tip()): DroppedHistory[] {
  return droppedHistories(store).filter(
    ({ tip, unseen }) => unseen.length > 0 && head !== undefined && !isAncestor(store.repo, tip, head),
  );
}

/** Its first commits are noted too, since a data branch may hold those long after git has pruned the tip. */
export function noteDropped(store: Store, history: DroppedHistory, remoteTip: string | undefined): void {
  const commits = listCommits(store.repo, commitsBetween(remoteTip, history.tip));
  const dropped = new Set(commits.map(({ oid }) => oid));
  const firsts = commits.filter(({ parents }) => !parents.some((parent) => dropped.has(parent)));
  add(store, [...firsts.map(({ oid }) => ({ remote: history.remote, tip: oid, unseen: [] })), history]);
}

/** Call it before a recovery changes the notes. `restoreDropped` is the undoing. */
export function backUpDropped(store: Store): void {
  replaceFile(backupPathOf(store), JSON.stringify(droppedHistories(store)), { durable: true });
}

export function restoreDropped(store: Store): void {
  add(store, read(store, backupPathOf(store)));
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

/** Whether `commit` holds history that a rewrite removed from this branch, or from main, on that remote. */
export function holdsAnyDropped(store: Store, remote: string, commit: string, published: readonly string[]): boolean {
  const branches = store.isMain ? [store] : [store, store.onDataBranch(MAIN)];
  return branches
    .flatMap(droppedHistories)
    .some((history) => history.remote === remote && holdsDropped(store, commit, history.tip, published));
}

/** Whether `commit` comes after a part of the dropped history that none of the `published` commits has. */
export function holdsDropped({ repo }: Store, commit: string, dropped: string, published: readonly string[]): boolean {
  return mergeBases(repo, commit, dropped).some((shared) => !published.some((tip) => isAncestor(repo, shared, tip)));
}

function read({ repo }: Store, path: string): DroppedHistory[] {
  const stored = readState<DroppedHistory[]>(path);
  return Array.isArray(stored) ? stored.filter(({ tip }) => hasCommit(repo, tip)) : [];
}

function add(store: Store, added: readonly DroppedHistory[]): void {
  const all = [...droppedHistories(store), ...added];
  save(store, [...new Map(all.map((history) => [`${history.remote} ${history.tip}`, history])).values()]);
}

function save(store: Store, histories: readonly DroppedHistory[]): void {
  if (histories.length === 0) removeFile(pathOf(store));
  else replaceFile(pathOf(store), JSON.stringify(histories), { durable: true });
}

function pathOf({ branchDir }: Store): string {
  return join(branchDir, 'dropped-history.json');
}

function backupPathOf({ branchDir }: Store): string {
  return join(branchDir, 'dropped-before-recovery.json');
}
