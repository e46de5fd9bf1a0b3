// A purge leaves a mark on each branch that it publishes: a file with a random name, which says nothing of the text.
// Each clone notes the marks that it has followed, and enough of each text to know it again.
import { join } from 'node:path';
import { stringsOf } from '../../merge/codec/json.js';
import { hexDigest } from '../../merge/hash.js';
import type { Json, JsonObject } from '../../merge/types.js';
import { readState, replaceFile, statOf } from '../disk/files.js';
import { isAncestor } from '../git/commits.js';
import { readRef } from '../git/refs.js';
import type { Repository } from '../git/repository.js';
import { purgeLike } from '../records/purged-text.js';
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

export function notePurged(repo: Repository, texts: readonly string[]): void {
  addToList(purgedPath(repo), texts.map(fingerprintOf));
}

export function wasPurged(repo: Repository, texts: readonly string[]): boolean {
  const fingerprints = readList(purgedPath(repo));
  return texts.some((text) => fingerprints.includes(fingerprintOf(text)));
}

/** A service still has what was purged from our base for it. That is no edit there, and must not come back as one. */
export function asPurged<T extends JsonObject>(repo: Repository, there: T, base: JsonObject | undefined): T {
  return purgeLike(there, base, (parts) => wasPurged(repo, parts)) as T;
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

function purgedPath({ stateDir }: Repository): string {
  return join(stateDir, 'purged-texts.json');
}

/** So short that one text in 65,536 has it too. It tells typed words from the text, and is too weak to find that by. */
function fingerprintOf(text: string): string {
  return hexDigest('sha256', 'purged', text).slice(0, 4);
}

function readList(path: string): string[] {
  return stringsOf(readState<Json>(path));
}

function addToList(path: string, items: readonly string[]): void {
  if (items.length > 0) replaceFile(path, JSON.stringify([...new Set([...readList(path), ...items])]));
}
