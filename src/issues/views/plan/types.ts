import type { Progress } from '../types.js';

/** What an issue needs next. `waiting` needs only other issues, and `stuck` needs a person to mend it. */
export type StepState =
  'question' | 'review' | 'lapsed' | 'in_progress' | 'deferred' | 'gate' | 'ready' | 'waiting' | 'stuck';

/** An issue that is not closed. Each field has its type, whatever the stored record holds. */
export interface Step {
  id: string;
  title: string;
  status: string;
  state: StepState;
  /** Its own blockers. Those that it inherits are listed once for its parent. */
  blockers: string[];
  children: string[];
  parent?: string;
  assignee?: string;
  /** Who is to answer, review or approve. */
  awaits?: string;
  /** The end of its own deferral. */
  until?: string;
  due?: string;
  minutes?: number;
  /** It closes with its last child, so it is no work of its own. */
  closes_itself?: true;
}

/** All work that is left, with what each piece waits for. */
export interface Plan {
  /** In a whole plan the most urgent come first, and the blockers in other projects last. */
  steps: Step[];
  /** What the children of each parent wait for. Copying it to each child would take n² steps. */
  inherited: [parent: string, blockers: string[]][];
}

/** Counts all that is below the epic, at any depth, and never the epic itself. */
export interface EpicProgress extends Progress {
  in_progress: number;
  /** Of its direct children, as `sl list` counts. */
  children: Progress;
  /** The ids of the work that is left. */
  left: string[];
}

export type HoldKind = Exclude<StepState, 'waiting'> | 'cycle' | 'blocker' | 'overdue' | 'idle' | 'due';

/** Why an open epic has no work. */
export type Verdict = 'closable' | 'empty';

export type Reason = HoldKind | Verdict;

export interface Hold {
  kind: HoldKind;
  steps: Step[];
}

/** How an epic stands. */
export interface Outlook {
  /** The gravest first. */
  holds: Hold[];
  verdict?: Verdict;
  /** The sum over those of the issues left that have an estimate. */
  estimate?: { minutes: number; issues: number };
}

export interface EpicReport {
  id: string;
  progress: EpicProgress;
  outlook: Outlook;
}
