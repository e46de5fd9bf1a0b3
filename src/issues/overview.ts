import type { Project } from '../project/project.js';
import { type BriefIssue, briefOf } from './brief.js';
import { issueOf } from './find.js';
import { findStartable, type IssueSource, openIssues } from './list.js';
import { byUrgency } from './order.js';
import { isOwn, Readiness } from './readiness.js';
import { unclosedIssues } from './unclosed.js';

/** The work in all specs, as one person sees it. */
export interface Overview {
  actor: string;
  /** Assigned to the actor and not closed, those in progress first. */
  mine: BriefIssue[];
  /** The first of the ready issues. */
  next: BriefIssue[];
  ready: number;
  blocked: number;
  deferred: number;
  unclosed: number;
}

export async function workOverview(project: Project, { limit = 5 }: { limit?: number } = {}): Promise<Overview> {
  return overviewOf(await openIssues(project), limit);
}

export function overviewOf(source: IssueSource, limit: number): Overview {
  const actor = source.project.store.identity.actor();
  const readiness = new Readiness(source);
  const unclosed = [...unclosedIssues(source.tree).values()].map(issueOf);
  const mine = byUrgency(unclosed.filter((issue) => isOwn(issue, actor)));
  const ready = findStartable(source, { all: true }, actor);
  return {
    actor,
    mine: [
      ...mine.filter(({ status }) => status === 'in_progress'),
      ...mine.filter(({ status }) => status !== 'in_progress'),
    ].map(briefOf),
    next: ready.slice(0, limit || undefined).map(briefOf),
    ready: ready.length,
    blocked: unclosed.filter((issue) => readiness.blockers(issue).length > 0).length,
    deferred: unclosed.filter((issue) => readiness.isDeferred(issue)).length,
    unclosed: unclosed.length,
  };
}
