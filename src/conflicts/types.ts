import type { Json } from '../../merge/types.js';
import type { Resolution, StoredConflict } from '../../sync/records/types.js';

/** `'mine'` and `take` go by author. `'ours'` is the side of the clone that did the merge. */
export type ConflictChoice = Resolution | 'mine' | { take: string };

/** `value` is what now stands in the field, or the whole record. */
export type ResolvedConflict = StoredConflict & { value: Json };
