import type { SyncReport } from '../../../sync/exchange/types.js';
import type { RecordSummary } from '../../../sync/records/types.js';
import { hintForConflicts } from '../../project/sync-notices.js';
import { named } from '../../text/name-in-hints.js';
import { escapeLine, lines, style } from '../terminal/text.js';
import { wrapOnTerminal } from '../terminal/wrap.js';
import { conflictLine } from './conflicts.js';
import { recordLine, section } from './records.js';
import { changeSummary } from './change-summary.js';

/** What went out, what came in and what was merged. A record is in one of the three. */
export function syncNews(report: SyncReport): string[] {
  const isPlan = report.state === 'dry-run';
  const settled = report.conflicts.filter(({ kept }) => kept !== null);
  const combined = new Set(report.combined.map(keyOf));
  const oneSided = (records: RecordSummary[]): RecordSummary[] =>
    records.filter((record) => !combined.has(keyOf(record)));
  const withAuthors = (record: RecordSummary): string => {
    const changes = (report.changed_by ?? []).filter(({ table, id }) => id === record.id && table === record.table);
    return lines(
      recordLine(record),
      changes.map((change) => `      ${changeSummary(change)}`),
    );
  };
  return [
    ...section(isPlan ? 'Would be restored' : 'Restored', report.restored, recordLine),
    ...section(isPlan ? 'Would come in' : 'Came in', oneSided(report.incoming), withAuthors),
    ...section(
      isPlan ? 'Would go out' : report.pushed ? 'Went out' : 'Waiting to go out',
      oneSided(report.outgoing),
      recordLine,
    ),
    ...section(isPlan ? 'Would be merged from both sides' : 'Merged from both sides', report.combined, withAuthors),
    ...section(
      'Renamed, since a teammate published the same id first',
      report.renamed,
      ({ from, to }) => `${escapeLine(from)} is now ${style.cyan(escapeLine(to))}`,
    ),
    ...section('Conflicts', settled, conflictLine),
    ...(settled.length > 0 && !isPlan ? [named(hintForConflicts(settled))] : []),
    ...(report.significant ? ['The divergence was significant: five or more commits on each side.'] : []),
  ];
}

/** `isPushOff`: the setting no-push is on, so another sync would not publish either. */
export function renderSync(report: SyncReport, isPushOff = false): string {
  const next = isPushOff ? 'The setting no-push is on.' : named('Run `sl sync` to publish.');
  const target = escapeLine(`${report.remote}/${report.branch}`);
  const closing = {
    synced: style.green(report.pushed || report.pulled ? `Synced with ${target}.` : `Already synced with ${target}.`),
    'not-pushed': report.stays_deleted ? `Nothing was pushed to ${target}.` : `Saved locally, not pushed. ${next}`,
    'no-remote': `Saved on ${escapeLine(report.branch)}. There is no remote to publish it to.`,
    'dry-run': 'This was a dry run: nothing was changed.',
  }[report.state];
  const others = (report.federated ?? []).flatMap(({ remote, synced }) => (synced ? escapeLine(remote) : []));
  const also = others.length > 0 && style.green(`Also synced with ${others.join(', ')}.`);
  return wrapOnTerminal(lines(syncNews(report), report.state === 'no-remote' && also ? also : lines(closing, also)));
}

function keyOf({ table, id }: RecordSummary): string {
  return `${table}/${id}`;
}
