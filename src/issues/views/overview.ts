import type { Project } from '../../project/project.js';
import { type IssueSource, openIssues } from '../query/select.js';
import { listUnclosed } from '../query/unclosed.js';
import { briefOf } from './brief.js';
import { findStartable } from '../query/list.js';
import { byUrgency } from '../query/order.js';
import { isOwn, Readiness } from '../rules/readiness.js';
import type { Overview } from './types.js';

export async function workOverview(project: Project, { limit = 5 }: { limit?: number } = {}): Promise<Overview> {
  return overviewOf(await openIssues(project), limit);
}

export function overviewOf(source: IssueSource, limit: number): Overview {
  const actor = source.project.store.identity.actor();
  const readiness = new Readiness(source);
  const unclosed = listUnclosed(source.tree);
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
    blocked: unclosed.filter((issue) => readiness.isBlocked(issue)).length,
    deferred: unclosed.filter((issue) => readiness.isDeferred(issue)).length,
    unclosed: unclosed.length,
  };
}
