import type { IssueStats } from '../../model/issue-types.js';
import { renderTable } from '../terminal/table.js';
import { counted, escapeLine, lines } from '../terminal/text.js';

const BAR = 20;

export function describeStats(stats: IssueStats): string {
  if (stats.total === 0) return 'No issues found.';
  const counts = (values: Record<string, number>, prefix = ''): string =>
    escapeLine(
      Object.entries(values)
        .map(([name, count]) => `${prefix}${name} ${count}`)
        .join(', '),
    );
  const time = (hours: number): string =>
    hours < 1
      ? `${Math.round(hours * 60)} min`
      : hours < 48
        ? `${hours.toFixed(1)} h`
        : `${(hours / 24).toFixed(1)} days`;
  const lead = stats.lead_time_hours;
  const rows = stats.specs.map(({ spec, closed, total, percent }) => [
    spec,
    `${closed}/${total}`,
    `${'█'.repeat(Math.floor((percent * BAR) / 100)).padEnd(BAR, '░')} ${percent}%`,
  ]);
  return lines(
    `${counted(stats.total, 'issue')}: ${stats.ready} ready, ${stats.blocked} blocked`,
    `Status:    ${counts(stats.by_status)}`,
    `Type:      ${counts(stats.by_type)}`,
    `Priority:  ${counts(stats.by_priority, 'P')}`,
    lead !== null && `Lead time: median ${time(lead.median)}, mean ${time(lead.mean)}, 90% within ${time(lead.p90)}`,
    '',
    renderTable(['SPEC', 'CLOSED', { heading: 'PROGRESS', isFixed: true }], rows),
  );
}
