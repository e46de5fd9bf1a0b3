import type { ImportOptions, ImportResult } from '../../model/issue-types.js';

export interface PlanOptions extends Pick<ImportOptions, 'dryRun' | 'skipExisting'> {
  /** The file's path, whose folder names the spec. */
  name?: string;
  /** Default: the file's folder, else the spec that the branch is named after. */
  spec?: string;
}

/** Something in the file that was not read as its writer may have meant. */
export interface PlanProblem {
  lines: number[];
  message: string;
}

export interface PlanResult extends ImportResult {
  spec: string;
  /** The id of the plan's epic. */
  epic: string;
  phases: number;
  tasks: number;
  /** How many tasks this import closed, or created as closed. */
  closed: number;
  /** The ids of open issues that the plan has dropped. They stay as they are. */
  left_plan: string[];
  problems: PlanProblem[];
  dry_run?: true;
}
