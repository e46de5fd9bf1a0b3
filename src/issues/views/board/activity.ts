// A commit, cut down for a feed. It is pure, so an exported site does the same.
import type { LogEntry } from '../../../../sync/history/types.js';

export interface Activity extends LogEntry {
  /** How many of its changes are left out. */
  more: number;
}

const MOST_CHANGES = 12;

/** An import may add thousands of records in one commit. */
export function withFirstChanges<Entry extends { changes: unknown[] }>(entry: Entry): Entry & { more: number } {
  const { changes } = entry;
  return { ...entry, changes: changes.slice(0, MOST_CHANGES), more: Math.max(0, changes.length - MOST_CHANGES) };
}

/** A record that was added or deleted is only named. */
export function withoutWholeRecords(entry: LogEntry): LogEntry {
  const changes = entry.changes.map((diff) => (diff.change === 'modified' ? diff : { ...diff, fields: {} }));
  return { ...entry, changes };
}
