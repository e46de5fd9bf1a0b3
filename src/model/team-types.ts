// What a team's work adds to an issue. Programs that don't know these fields carry them along.

/** Never a path or a host, since the whole team reads it. */
export type Checkout = { id: string; folder: string; branch?: string };

/** A name, and where it works. Agents in worktrees often share the name. */
export type Holder = { by: string; checkout: Checkout };

export type Claim = Holder & {
  at: string;
  /** The claim ends this long after it was last renewed. */
  lease_seconds?: number;
  /** Whose the issue was before a job of `sl work` took it. */
  returns_to?: string;
};

/** Code that waits to be merged. */
export type Submission = {
  by: string;
  at: string;
  /** The id of the checkout that it came from. */
  checkout: string;
  to?: string;
  pr?: string;
  branch: string;
  commit: string;
  /** The default branch's tip when it was submitted. The code can only land after that. */
  base: string;
  /** Where the branch left the default one. By this and the next two, a clone that never had the branch knows it. */
  fork: string;
  commits: number;
  /** A digest of the paths that the branch changes, and of what they then hold. */
  files: string;
};

/** What makes a comment a question, an answer, or the note of a takeover. */
export type CommentRole = {
  question?: true;
  /** Whom a question is for. Without it, anyone. */
  to?: string;
  /** The id of the question that this answers. */
  answers?: string;
  taken_from?: Holder;
  /** The id of the checkout that it came from. */
  checkout?: string;
};

/** One run of the command of `sl work`. */
export interface Job {
  id: string;
  title: string;
  actor: string;
  branch: string;
  /** `null` once it is removed. */
  worktree: string | null;
  log: string;
  /** `lost`: another has claimed the issue meanwhile. */
  state: 'running' | 'closed' | 'submitted' | 'asked' | 'released' | 'lost';
  /** Why it counts as failed, if it does. */
  failure: string | null;
}
