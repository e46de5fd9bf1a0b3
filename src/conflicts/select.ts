import type { StoredConflict } from '../../sync/records/types.js';

export interface Selection {
  /** A conflict's, or a record's for all of its conflicts. */
  id?: string | undefined;
  limit?: number | undefined;
}

/** It is pure, so an exported site selects as the server does. */
export function selectConflicts(conflicts: readonly StoredConflict[], { id, limit }: Selection): StoredConflict[] {
  return conflicts.filter((conflict) => !id || conflict.id === id || conflict.record_id === id).slice(0, limit);
}
