// Finds a write that this checkout's journal names, and takes it back.
import { LedgerError } from '../../merge/error.js';
import { samePlaced } from '../../merge/record.js';
import { listCommits } from '../git/commits.js';
import { hasCommit } from '../git/objects.js';
import { BOOKKEEPING, CONFLICTS, TOMBSTONES, WHOLE_CONFLICTS } from '../records/bookkeeping.js';
import type { Draft } from '../records/draft.js';
import { type Changes, diffTrees, listChanges } from '../records/tree-diff.js';
import type { Store } from '../store/store.js';
import { foldedWrite } from '../store/stored-branch.js';
import { subjectOf, writeTrailer } from '../store/versions/sources.js';
import { type NotedWrite, writesToUndo } from '../store/write-journal.js';
import { takeBack } from './revert.js';
import type { UndoResult } from './types.js';
import { noteUndoneCreations } from '../records/undone-creations.js';

export interface FoundWrite extends NotedWrite {
  subject: string;
  /** The commits before and after it. */
  before: string | undefined;
  after: string;
}

/** It never passes over a write that it can't undo, since the caller would then lose an earlier one unasked. */
export function findLastWrite(store: Store, ids?: readonly string[]): FoundWrite {
  for (const write of writesToUndo(store, ids)) {
    const found = locate(write.branch === store.dataBranch ? store : store.onDataBranch(write.branch), write);
    if (found) return found;
    if (!write.isConditional) throw notOnItsOwn(write, ids ? 'That change' : 'Your last write');
  }
  const place = store.isMain ? 'this checkout' : `this checkout on the data branch ${store.dataBranch}`;
  throw new LedgerError(
    'NOT_FOUND',
    ids
      ? 'That change is undone already.'
      : `There is nothing to undo: no write by ${store.identity.actor()} from ${place} is left.`,
    'Run `sl log` to find a commit, and `sl revert COMMIT` to undo it.',
  );
}

/** What would take the write back, were there no later edits. */
export function backwardsOf(store: Store, { before, after }: FoundWrite): Changes {
  return diffTrees(store.treeAt(after), store.treeAt(before));
}

export function undoWrite(store: Store, draft: Draft, write: FoundWrite, backwards: Changes): UndoResult {
  const setBack = setBookkeepingBack(draft, backwards);
  const taken = takeBack(store, { commit: store.tip(), tree: draft.base }, draft, backwards);
  if (taken.changes.some(({ change }) => change === 'deleted')) noteUndoneCreations(draft);
  const superseded = setBack === 0 && taken.changes.length === 0;
  return { reverted: write.after, subject: write.subject, date: write.at.toISOString(), superseded, ...taken };
}

function locate(store: Store, write: NotedWrite): FoundWrite | undefined {
  const tip = store.tip();
  if (tip === undefined) return undefined;
  const folded = foldedWrite(store, tip, write.id);
  if (folded) {
    const { before, after, subject } = folded;
    const isKept = after !== undefined && [before, after].every((oid) => !oid || hasCommit(store.repo, oid));
    return isKept ? { ...write, before, after, subject } : undefined;
  }
  const [commit] = listCommits(store.repo, ['--max-count=1', `--grep=^${writeTrailer(write.id)}$`, tip]);
  return commit && { ...write, before: commit.parents[0], after: commit.oid, subject: subjectOf(commit.message) };
}

/**
 * A tag, a table's definition or a conflict's resolution goes back too, unless it has changed since. A conflict that
 * the commit raised stays, since it may hold the only copy of a value. Tombstones follow from their records.
 */
function setBookkeepingBack(draft: Draft, backwards: Changes): number {
  const changes = listChanges(backwards, { withBookkeeping: true }).filter(({ table, id, before, after }) => {
    const wouldDropConflict = !after && (table === CONFLICTS || table === WHOLE_CONFLICTS);
    if (!BOOKKEEPING.has(table) || table === TOMBSTONES || wouldDropConflict) return false;
    return samePlaced(draft.find(table, id, (before ?? after)?.path), before);
  });
  for (const { table, id, before, after } of changes) draft.set(table, id, after, (before ?? after)?.path);
  return changes.length;
}

function notOnItsOwn({ at }: NotedWrite, what: string): LedgerError {
  return new LedgerError(
    'RULE_BROKEN',
    `Nothing was undone. ${what}, at ${at.toISOString().slice(0, 19)}Z, has no commit of its own: ` +
      'it was folded or squashed with others, or a sync found that a teammate had made the same change.',
    'Run `sl log`. `sl revert COMMIT` undoes a whole commit, and `sl restore ID --from REV` sets one record back.',
  );
}
