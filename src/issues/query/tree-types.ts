import type { Issue } from '../../model/issue-types.js';

/** Below the root, each branch goes on in its own direction only: a blocker has its blockers, a child its children. */
export interface IssueTree {
  issue: Issue;
  blockedBy: IssueTree[];
  blocks: IssueTree[];
  children: IssueTree[];
  /** Its branch is elsewhere in this tree, as with a shared blocker or a cycle. */
  isRepeat?: true;
}

export interface SimilarIssue {
  issue: Issue;
  /** From 0 to 1, which is the same title. */
  similarity: number;
}

export interface RenderOptions {
  /** Levels below a root. Default: 10. */
  maxDepth?: number;
  /** In characters. Default: 40. */
  titleWidth?: number;
  showStatus?: boolean;
  showType?: boolean;
  showPriority?: boolean;
  /** The only switch that is off by default. */
  showSpec?: boolean;
  color?: boolean;
}
