import type { PlanProblem } from './types.js';

/** The whole plan, a phase or a task. Each becomes one issue. */
export interface Entry {
  type: 'epic' | 'feature' | 'task';
  line: number;
  /** As it is written, such as T012a. */
  key?: string | undefined;
  /** It may be too long for an issue. */
  title: string;
  body: string;
  isTicked?: boolean;
  isParallel?: boolean;
  /** A line such as "Wait for wave 1" parts it from the tasks above, even if all are marked [P]. */
  isAfterWait?: boolean;
  /** A task's tags, such as US1. */
  stories?: string[];
  /** The user story that a phase builds. */
  story?: string | undefined;
  children: Entry[];
  dependsOn: Dependency[];
}

export interface Dependency {
  entry: Entry;
  /** Where the plan says so. */
  line: number;
}

export interface Problem extends PlanProblem {
  hint?: string;
  /** It is most likely as the writer meant it. */
  isMinor?: boolean;
}

/** An entry and all below it, in the file's order. */
export function flatten(entry: Entry): Entry[] {
  return [entry, ...entry.children.flatMap(flatten)];
}

export function nameOf({ key, title }: Entry): string {
  return key ?? `"${title.slice(0, 60)}"`;
}
