import type { Conflict, Json } from '../../merge/types.js';

/** Something that a person should know, though the command went on. */
export interface Notice {
  level: 'info' | 'warning';
  message: string;
  hint?: string;
}

export type ChangeKind = 'added' | 'modified' | 'deleted';

export interface RecordSummary {
  table: string;
  id: string;
  title: string;
  change: ChangeKind;
}

/** Values that we had synced, and that a rewritten remote replaced with no sign that anyone had seen them. */
export interface UnseenValues {
  table: string;
  id: string;
  title: string;
  fields: string[];
}

export interface RecordDiff extends RecordSummary {
  fields: Record<string, { from: Json; to: Json }>;
}

export type StoredConflict = Conflict & { id: string; created_at: string; resolved_at?: string; resolved_by?: string };

export type Resolution = 'ours' | 'theirs' | 'keep' | { value: Json };
