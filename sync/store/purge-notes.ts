// A purge leaves a mark on each branch that it publishes: a file with a random name, which says nothing of the text.
// Each clone notes the marks that it has followed.
import { join } from 'node:path';
import { addToList, readList, statOf } from '../disk/files.js';
import { isAncestor } from '../git/commits.js';
import { readRef } from '../git/refs.js';
import type { Repository } from '../git/repository.js';
import type { Tree } from '../records/tree.js';
import type { Remote, Store } from './store.js';

export const MARKS_FOLDER = '.specledger/ledger/purges/';

export function noteFollowed(repo: Repository, marks: readonly string[]): void {
  addToList(followedPath(repo), marks);
}

/** Their paths. Each stands for one text. */
export function marksIn(tree: Tree): string[] {
  return [...tree.entries.keys()].filter((path) => path.startsWith(MARKS_FOLDER));
}

export function newMarksIn(repo: Repository, tree: Tree): string[] {
  const marks = marksIn(tree);
  const followed = marks.length > 0 ? readList(followedPath(repo)) : [];
  return marks.filter((mark) => !followed.includes(mark));
}

/** A new clone has followed no purge, but its own branch has their marks. */
export function lacksOurMarks(store: Store, tree: Tree): boolean {
  const marks = [...readList(followedPath(store.repo)), ...marksIn(store.treeAt(store.tip()))];
  return marks.some((mark) => !tree.entries.has(mark));
}

/** Whether a sync with that tip would begin by following a purge. */
export function isPurgeToFollow(store: Store, { syncedRef }: Remote, tip: string): boolean {
  const [synced, ours] = [readRef(store.repo, syncedRef), store.treeAt(store.tip()).entries];
  const hasNewMark = newMarksIn(store.repo, store.treeAt(tip)).some((mark) => !ours.has(mark));
  return hasNewMark && synced !== undefined && !isAncestor(store.repo, synced, tip);
}

/** It holds the text, from before the first ref moves until the last trace is gone. */
export function unfinishedPurgePath({ stateDir }: Repository): string {
  return join(stateDir, 'unfinished-purge.json');
}

export function hasUnfinishedPurge(repo: Repository): boolean {
  return statOf(unfinishedPurgePath(repo)) !== undefined;
}

function followedPath({ stateDir }: Repository): string {
  return join(stateDir, 'followed-purges.json');
}
