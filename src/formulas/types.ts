import type { Issue } from '../model/issue-types.js';

export interface FormulaInfo {
  name: string;
  type: 'workflow' | 'expansion' | 'aspect';
  description: string;
  /** Its file, or `built-in`. */
  source: string;
}

export interface PourOptions {
  vars?: Record<string, string>;
  aspects?: string[];
  spec?: string;
  dryRun?: boolean;
}

export interface PourResult {
  dry_run: boolean;
  epic: Issue;
  steps: Issue[];
}
