import type { BridgeChange, BridgeReport, BridgeStatus, Skipped } from '../../bridges/types.js';
import { named } from '../../text/name-in-hints.js';
import { counted, escapeLine, lines, shortTime, style } from '../terminal/text.js';
import { wrapOnTerminal } from '../terminal/wrap.js';
import { conflictLine } from './conflicts.js';
import { section } from './records.js';

export function bridgeNews({ dry_run: isPlan, changes, conflicts, skipped }: BridgeReport, title: string): string[] {
  const going = (wanted: BridgeChange['direction']): BridgeChange[] =>
    changes.filter(({ direction }) => direction === wanted);
  return [
    ...section(`${isPlan ? 'Would come' : 'Came'} from ${title}`, going('pulled'), changeLine),
    ...(isPlan ? wholePlan(going('pushed'), title) : section(`Went to ${title}`, going('pushed'), changeLine)),
    ...section('Conflicts', conflicts, conflictLine),
    ...(conflicts.length > 0 && !isPlan ? [named('Run `sl conflicts` to review them.')] : []),
    ...section('Skipped', skipped, skippedLine),
  ];
}

export function renderBridgeReport(report: BridgeReport, title: string): string {
  const { changes, skipped, dry_run: isPlan } = report;
  const target = escapeLine(report.target);
  const synced = changes.length > 0 ? `Synced with ${target}.` : `Already synced with ${target}.`;
  const closing = skipped.length > 0 ? `Synced with ${target}, but for what was skipped.` : style.green(synced);
  return wrapOnTerminal(
    lines(bridgeNews(report, title), isPlan ? 'This was a dry run: nothing was changed.' : closing),
  );
}

export function renderBridgeStatus(status: BridgeStatus, title: string): string {
  const { bridge, target, last_sync, linked, to_create, to_update, skipped } = status;
  const waiting = to_create.length + to_update.length > 0;
  return wrapOnTerminal(
    lines(
      target === null
        ? `Not synced with ${title} yet.`
        : `${counted(linked, 'issue')} linked to ${escapeLine(target)}.`,
      last_sync !== null && `Last exchange: ${shortTime(last_sync)}`,
      waiting
        ? `Waiting to be sent: ${to_create.length} new, ${to_update.length} changed.`
        : 'Nothing waits to be sent.',
      section('Skipped', skipped, skippedLine),
      (waiting || target === null) && named(`Run \`sl ${bridge} sync --dry-run\` to see what a sync would do.`),
      skipped.length > 0 && named(`Run \`sl ${bridge} sync --full\` to try the skipped ones again.`),
    ),
  );
}

/** People check this list before they say yes, so it is never cut short. */
function wholePlan(changes: BridgeChange[], title: string): string[] {
  if (changes.length === 0) return [];
  return [
    style.bold(`Would go to ${title} (${changes.length})`),
    ...changes.map((change) => `  ${changeLine(change)}`),
  ];
}

function changeLine({ change, id, ref, title, fields }: BridgeChange): string {
  const twin = ref === null ? '' : `${escapeLine(/^\d+$/.test(ref) ? `#${ref}` : ref)}  `;
  const what = fields.length > 0 ? style.dim(`  (${fields.join(', ')})`) : '';
  return `${change === 'created' ? style.green('+') : style.yellow('~')} ${style.cyan(escapeLine(id))}  ${twin}${escapeLine(title)}${what}`;
}

function skippedLine({ id, reason }: Skipped): string {
  return `${style.cyan(escapeLine(id))}  ${escapeLine(reason)}`;
}
