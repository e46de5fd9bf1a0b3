/** Where an issue stands by the rule of readiness. `parent` waits only for its own children. */
export type Stage = 'blocked' | 'ready' | 'in_progress' | 'in_review' | 'done' | 'deferred' | 'parent';

/** An issue in brief. Each field has its type, whatever the stored record holds. */
export interface Card {
  id: string;
  title: string;
  stage: Stage;
  priority: number;
  type: string;
  spec: string;
  /** Times are in milliseconds, and 0 when they are unknown. */
  created: number;
  updated: number;
  /** The nanoseconds after `updated`, where another card has the same millisecond. */
  updated_ns?: number;
  closed?: number;
  /** A day or a time, while it is not closed. */
  due?: string;
  /** The same, once it is closed. */
  was_due?: string;
  /** In minutes. */
  estimate?: number;
  /** While its status is `in_progress`. Once the lease has ended, its stage is that of an open issue. */
  claim?: CardClaim;
  /** Its `holdKey`, if it is another's: claimed by someone else or in another checkout, or assigned to someone else. */
  hold?: string;
  /** A status that is none of the three, and so keeps it from being ready. */
  foreign_status?: string;
  /** Only an approval closes it. */
  has_gate?: true;
  /** The folder and branch in which it was claimed. */
  checkout?: string;
  /** The branch and pull request that wait to be merged. */
  review?: string;
  has_question?: true;
  assignee?: string;
  labels?: string[];
  parent?: string;
  /** Its own blockers, closed ones too. */
  blocked_by?: string[];
  /** The open issues that hold it back, with those of its ancestors. */
  waits_for?: string[];
}

export interface CardClaim {
  since?: number;
  /** The end of its lease, unless that rests. */
  ends?: number;
  has_ended?: true;
  submitted?: number;
}

export interface Board {
  name: string;
  actor: string | null;
  /** Tells this checkout from the machine's others, and shows no path. A snapshot has none. */
  key?: string;
  data_branch?: string;
  /** In the order of `sl list --all`. */
  cards: Card[];
}
