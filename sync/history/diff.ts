import { LedgerError, unlessCode } from '../../merge/error.js';
import { publishedStart } from '../store/published-start.js';
import { readRef } from '../git/refs.js';
import type { Ledger } from '../ledger/ledger.js';
import { relate } from '../store/relation.js';
import { describeChange, diffTrees, listChanges } from '../records/tree-diff.js';
import type { RecordDiff } from '../records/types.js';
import type { Head, Tree } from '../records/tree.js';
import { findRecord } from './find-record.js';
import type { RecordRef } from './follow.js';
import { commitsOfRevision, DAYS_OR_ID, treeOfRevision } from './revision.js';

export interface DiffOptions {
  /** A revision, a range such as `A..B`, or a record's id if nothing follows. */
  from?: string;
  /** A revision, or a record's id if nothing follows. */
  to?: string;
  id?: string;
}

/** With no revision: what a sync would publish. With one: from there to now. An id narrows either to one record. */
export async function diff(ledger: Ledger, options: DiffOptions = {}): Promise<RecordDiff[]> {
  const { store } = ledger;
  const head = await ledger.read();
  const { trees, record } = readWords(ledger, head, options);
  const [from, to] = trees;
  const before = from ?? store.treeAt(publishedBase(ledger, head.commit));
  const after = to ?? head.tree;
  const changes = listChanges(diffTrees(before, after)).filter(
    ({ table, id }) => !record || (table === record.table && id === record.id),
  );
  if (record && from === undefined && changes.length === 0) {
    const hint = `\`sl log ${record.id}\` shows its history.`;
    store.notify({ level: 'info', message: `${record.id} has no unpublished changes.`, hint });
  }
  return changes.map(describeChange);
}

/** As in git, the last word is a revision if it names a commit, and else names what to compare. */
function readWords(ledger: Ledger, head: Head, { from, to, id }: DiffOptions): { trees: Tree[]; record?: RecordRef } {
  const resolve = (revision: string): Tree => treeOfRevision(ledger.store, head, revision);
  const sides = from?.split(/\.{2,3}/) ?? [];
  const range = sides.length === 2 ? sides.map((side) => side || 'HEAD') : sides;
  if (range.length > 2 || (range.length === 2 && id !== undefined && to !== undefined))
    throw new LedgerError(
      'USAGE',
      'A diff takes at most two revisions.',
      'Write it as `sl diff A..B`, with an id after it if you like.',
    );
  const revisions = range.length === 2 || to === undefined ? range : [...range, to];
  const wanted = id ?? (range.length === 2 ? to : undefined);
  if (wanted !== undefined) return { trees: revisions.map(resolve), record: findRecord(ledger, head, wanted) };
  const trees = revisions.slice(0, -1).map(resolve);
  const last = revisions.at(-1);
  if (last === undefined) return { trees };
  const commits = unlessCode(['NOT_FOUND'], () => commitsOfRevision(ledger.store, head, last));
  const mayBeId = range.length < 2 && (!commits?.length || DAYS_OR_ID.test(last));
  const record = mayBeId ? unlessCode(['NOT_FOUND'], () => findRecord(ledger, head, last)) : undefined;
  return record ? { trees, record } : { trees: [...trees, treeOfRevision(ledger.store, head, last, commits)] };
}

function publishedBase(ledger: Ledger, ours: string | undefined): string | undefined {
  const remote = ledger.store.remote();
  if (!remote) return undefined;
  const synced = readRef(ledger.store.repo, remote.syncedRef);
  const tip = readRef(ledger.store.repo, remote.trackingRef) ?? synced;
  return relate(ledger.store.repo, { ours, remote: tip, synced }).base ?? publishedStart(ledger.store, remote);
}
