// `sl undo` deletes what the write had created. Nobody decided against those records, so an import may make them again.
import { bookkeepingPath, TOMBSTONES } from '../records/bookkeeping.js';
import type { Draft } from '../records/draft.js';
import { activeTombstone } from '../records/tombstones.js';

const PATH = bookkeepingPath(TOMBSTONES);

/** One row stands for all the tombstones of the draft, which share its time. Older programs carry it along. */
export function noteUndoneCreations(draft: Draft): void {
  const time = draft.now.toISOString();
  draft.put(TOMBSTONES, PATH, { id: rowIdFor(time), deleted_at: time });
}

export function isUndoneCreation(draft: Draft, table: string, id: string): boolean {
  const tombstone = activeTombstone(draft, table, id);
  return tombstone !== undefined && draft.find(TOMBSTONES, rowIdFor(tombstone.deleted_at), PATH) !== undefined;
}

/** A tombstone's id starts with a table's name, and that of a displaced one with a single slash. */
function rowIdFor(time: string): string {
  return `//undo/${time}`;
}
