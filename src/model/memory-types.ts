import type { Json } from '../../merge/types.js';

export const MEMORY_STATUSES = ['promoted', 'observed', 'superseded', 'discarded'] as const;
export const SCOPES = ['feature', 'project'] as const;

export type MemoryEntry = {
  id: string;
  project_id: string;
  /** Where it was first learned. `branches` has every place. */
  branch: string;
  branches: string[];
  scope: (typeof SCOPES)[number];
  title: string;
  content: string;
  tags: string[];
  sessions: string[];
  recurrence_score: number;
  impact_score: number;
  specificity_score: number;
  score: number;
  status: (typeof MEMORY_STATUSES)[number];
  recurrence_count: number;
  /** Set by promote and demote; it outlasts any change of the scores. */
  manual_status?: 'promoted' | 'observed';
  superseded_by?: string;
  created_at: string;
  updated_at: string;
  [field: string]: Json | undefined;
};

export interface Learning {
  /** Reinforces that entry; the content and the scores are then optional. */
  id?: string;
  content?: string;
  /** Each from 1 to 10. */
  recurrence?: number | string;
  impact?: number | string;
  specificity?: number | string;
  title?: string;
  tags?: string[];
  /** Default: the actor and today's date. */
  session?: string;
  scope?: string;
}

/** What `remember` takes. */
export type Lesson = Pick<Learning, 'tags' | 'scope' | 'session'> & { content: string };

/** A list means any of its items. */
export interface MemoryFilter {
  branch?: string | string[];
  status?: string | string[];
  tag?: string | string[];
  limit?: number;
}

export type SessionSummary = {
  id: string;
  title: string;
  summary: string;
  tags: string[];
  branch: string;
  author: string;
  created_at: string;
  updated_at: string;
  [field: string]: Json | undefined;
};

export interface NewSession {
  id?: string;
  summary: string;
  title?: string;
  tags?: string[];
}

export const DEFAULT_BUDGET = 8000;
