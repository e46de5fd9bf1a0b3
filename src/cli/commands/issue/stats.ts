import type { IssueStats } from '../../../api/terms/types.js';
import { defineCommand } from '../../command.js';
import { type FilterOptions, SCOPE_OPTIONS, toFilter } from '../../issue-options.js';
import { AS_OF } from '../../options.js';
import { renderTable } from '../../terminal/table.js';
import { counted, escapeLine, lines } from '../../terminal/text.js';

const BAR = 20;

export default defineCommand<[], FilterOptions>({
  summary: 'Show counts, progress by spec and lead time, for all specs',
  options: [...SCOPE_OPTIONS, AS_OF],
  async run(cli, _, options) {
    const stats = await cli.call('issues.stats', toFilter(options));
    return { json: stats, text: () => (stats.total === 0 ? 'No issues found.' : render(stats)) };
  },
});

function render(stats: IssueStats): string {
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
