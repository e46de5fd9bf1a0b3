import { textOf } from '../../../merge/codec/json.js';
import { parseInstant } from '../../../merge/instant.js';
import type { Project } from '../../project/project.js';
import { issueOf } from './find.js';
import { Readiness } from '../rules/readiness.js';
import { type Issue, type IssueFilter, type IssueStats, STATUSES } from '../../model/issue-types.js';
import { isBlocked, openIssues, selectIssues } from './select.js';

const NANOSECONDS_PER_HOUR = 3.6e12;

/** With `byWholeRule`, ready and blocked are as `sl ready` and `sl blocked` count them. */
export async function issueStats(
  project: Project,
  { byWholeRule, ...filter }: IssueFilter & { byWholeRule?: boolean } = {},
): Promise<IssueStats> {
  const source = await openIssues(project, filter.asOf);
  const placed = selectIssues(source, { ...filter, all: true });
  const issues = placed.map(issueOf);
  const unclosed = issues.filter(({ status }) => status !== 'closed');
  const readiness = new Readiness(source);
  const actor = byWholeRule ? project.store.identity.actor() : undefined;
  const waits = (issue: Issue): boolean => (byWholeRule ? readiness.isBlocked(issue) : isBlocked(source, issue));
  const isReady = (issue: Issue): boolean =>
    byWholeRule ? readiness.isReady(issue, actor) : !waits(issue) && !readiness.isDeferred(issue);
  const countBy = (field: string): Record<string, number> =>
    count(issues.map((issue) => textOf(issue[field]) || 'none'));
  const specsOf = (rows: typeof placed): Record<string, number> =>
    count(rows.flatMap(({ path }) => project.layout.specAt(path) ?? []));
  const closed = new Map(Object.entries(specsOf(placed.filter(({ row }) => row.value.status === 'closed'))));
  return {
    total: issues.length,
    ready: unclosed.filter(isReady).length,
    blocked: unclosed.filter(waits).length,
    by_status: { ...Object.fromEntries(STATUSES.map((status) => [status, 0])), ...countBy('status') },
    by_type: countBy('issue_type'),
    by_priority: countBy('priority'),
    specs: Object.entries(specsOf(placed)).map(([spec, total]) => ({
      spec,
      total,
      closed: closed.get(spec) ?? 0,
      percent: Math.floor((100 * (closed.get(spec) ?? 0)) / total),
    })),
    lead_time_hours: leadTime(issues),
  };
}

function count(keys: string[]): Record<string, number> {
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return Object.fromEntries(counts);
}

function leadTime(issues: Issue[]): IssueStats['lead_time_hours'] {
  const hours = issues
    .flatMap(({ status, created_at, closed_at }) => {
      const [start, end] = [parseInstant(created_at), parseInstant(closed_at)];
      return status === 'closed' && start !== undefined && end !== undefined && end >= start
        ? Number(end - start) / NANOSECONDS_PER_HOUR
        : [];
    })
    .toSorted((first, second) => first - second);
  if (hours.length === 0) return null;
  const round = (value: number): number => Math.round(value * 100) / 100;
  const quantile = (share: number): number => {
    const position = (hours.length - 1) * share;
    const [low = 0, high = 0] = [hours[Math.floor(position)], hours[Math.ceil(position)]];
    return round(low + (high - low) * (position % 1));
  };
  return {
    count: hours.length,
    median: quantile(0.5),
    mean: round(hours.reduce((sum, value) => sum + value, 0) / hours.length),
    p90: quantile(0.9),
  };
}
