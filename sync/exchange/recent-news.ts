// The conflicts and renames that recent syncs met, for those who did not see the report: the page, and the person
// whose page or agent ran the sync. It holds ids and no text.
import { join } from 'node:path';
import type { Rename } from '../../merge/types.js';
import { readState, removeFile, replaceFile, signatureOf, statOf } from '../disk/files.js';
import { listConflicts } from '../records/conflicts/conflicts.js';
import type { Tree } from '../records/tree.js';
import type { Store } from '../store/store.js';
import type { SyncReport } from './types.js';

export type News = Pick<SyncReport, 'conflicts' | 'renamed'>;

interface Item {
  at: number;
  /** The command line has shown it. */
  isTold: boolean;
  /** One that was open when it was met is news only until it is resolved. */
  conflict?: { id: string; wasOpen: boolean };
  rename?: Rename;
}

const KEPT_MS = 7 * 24 * 3600 * 1000;

export function recentNews(store: Store, tree: Tree): News {
  return newsIn(tree, readItems(store).filter(isCurrent));
}

/** What only a sync in the background has met so far. */
export function untoldNews(store: Store, tree: Tree): News {
  return newsIn(
    tree,
    readItems(store).filter(({ isTold }) => !isTold),
  );
}

/** Call it under the sync lock. With `isTold`, the earlier news has been told along with this. */
export function noteNews(store: Store, { conflicts, renamed }: News, isTold: boolean): void {
  const earlier = readItems(store);
  const added = [
    ...conflicts.map(({ id, resolved_at }) => ({ conflict: { id, wasOpen: !resolved_at } })),
    ...renamed.map((rename) => ({ rename })),
  ].map((item) => ({ ...item, at: Date.now(), isTold }));
  const items = [...earlier.filter(isCurrent).map((item) => ({ ...item, isTold: item.isTold || isTold })), ...added];
  const text = JSON.stringify(items);
  if (text === JSON.stringify(earlier)) return;
  if (items.length === 0) removeFile(pathOf(store));
  else replaceFile(pathOf(store), text);
}

export function newsSignature(store: Store): string {
  return signatureOf(statOf(pathOf(store)));
}

function newsIn(tree: Tree, items: readonly Item[]): News {
  const wasOpen = new Map(items.flatMap(({ conflict }) => (conflict ? [[conflict.id, conflict.wasOpen]] : [])));
  const stored = wasOpen.size > 0 ? listConflicts(tree) : [];
  return {
    conflicts: stored.filter(({ id, resolved_at }) => wasOpen.has(id) && !(resolved_at && wasOpen.get(id))),
    renamed: items.flatMap(({ rename }) => rename ?? []),
  };
}

function isCurrent({ at, isTold }: Item): boolean {
  return !isTold || Date.now() - at < KEPT_MS;
}

function readItems(store: Store): Item[] {
  const items = readState<(Item | null)[]>(pathOf(store));
  return Array.isArray(items) ? items.filter((item) => item !== null) : [];
}

function pathOf({ branchDir }: Store): string {
  return join(branchDir, 'recent-news.json');
}
