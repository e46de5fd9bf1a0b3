import { CONFLICTS_HINT } from '../../api/terms/sync.js';
import type { SyncReport } from '../../api/terms/types.js';
import { style } from '../terminal/style.js';
import { escapeLine, lines } from '../terminal/text.js';
import { conflictLine } from './conflicts.js';
import { recordLine, section } from './records.js';

/** What went out, what came in and what was merged. */
export function syncNews(report: SyncReport): string[] {
  const isPlan = report.state === 'dry-run';
  const settled = report.conflicts.filter(({ kept }) => kept !== null);
  return [
    ...section(isPlan ? 'Would be restored' : 'Restored', report.restored, recordLine),
    ...section(isPlan ? 'Would come in' : 'Came in', report.incoming, recordLine),
    ...section(isPlan ? 'Would go out' : report.pushed ? 'Went out' : 'Waiting to go out', report.outgoing, recordLine),
    ...section(isPlan ? 'Would be merged from both sides' : 'Merged from both sides', report.combined, recordLine),
    ...section(
      'Renamed, since a teammate published the same id first',
      report.renamed,
      ({ from, to }) => `${escapeLine(from)} is now ${style.cyan(escapeLine(to))}`,
    ),
    ...section('Conflicts', settled, conflictLine),
    ...(settled.length > 0 && !isPlan ? [CONFLICTS_HINT] : []),
    ...(report.significant ? ['The divergence was significant: five or more commits on each side.'] : []),
  ];
}

export function renderSync(report: SyncReport): string {
  const target = escapeLine(`${report.remote}/${report.branch}`);
  const closing = {
    synced: style.green(report.pushed || report.pulled ? `Synced with ${target}.` : `Already synced with ${target}.`),
    'not-pushed': 'Saved locally, not pushed. Run `sl sync` to publish.',
    'no-remote': `Saved on ${escapeLine(report.branch)}. There is no remote to publish it to.`,
    'dry-run': 'This was a dry run: nothing was changed.',
  }[report.state];
  return lines(syncNews(report), closing);
}
