import type { SyncStop } from '../../../sync/exchange/types.js';
import type { BriefIssue } from '../../issues/views/brief.js';
import type { Home } from '../../issues/views/types.js';
import type { TeamHome } from '../../team/types.js';
import { named } from '../../text/name-in-hints.js';
import { counted, escapeLine, lines, shortTime, style } from '../terminal/text.js';
import { wrap } from '../terminal/wrap.js';
import { issueLine } from './issue-table.js';
import { unseenLines } from './rewritten.js';
import { claimNotes } from './team/claims.js';
import { inboxLines } from './team/inbox.js';

const MOST_ROWS = 5;
const LONGEST_TEXT = 130;

export function describeHome(home: TeamHome): string {
  const { next, claims, other_claims: others, stale_claims: stale, closed_in_code: fixed } = home;
  const mine = home.mine.filter(({ id }) => !others.some((other) => other.id === id));
  const claim = claims.length > 0 ? '' : named('. `sl claim` takes one.');
  const onBranch = `On the data branch ${escapeLine(home.data_branch)}. \`sl branch switch main\` goes back.`;
  const notes = new Map([
    ...claims.map((held) => [held.id, () => claimNotes(held, true)] as const),
    ...others.map((held) => [held.id, () => claimNotes(held, false)] as const),
  ]);
  const withNotes = ({ assignee: _, ...record }: BriefIssue): string =>
    lines(issueLine({ record }, '  '), notes.get(record.id)?.());
  const sections = [
    home.data_branch !== 'main' && style.yellow(wrap(named(onBranch))),
    section('Needs you', home.inbox, 'sl inbox', (item) => inboxLines(item, LONGEST_TEXT, '  ')),
    section(`Yours, ${escapeLine(home.actor)}`, mine, 'sl list --mine', withNotes),
    section(`Ready to start${claim}`, next, 'sl ready', plainLine, home.ready),
    section('Held by others', others, 'sl list -s in_progress', withNotes),
    section(
      named('Claimed, and untouched for a week. `sl release ID` frees one.'),
      stale,
      'sl list -s in_progress --stale 7',
      plainLine,
    ),
    section(
      named('A commit says that it closes these. If so, run `sl close ID`.'),
      fixed,
      'sl status --json',
      plainLine,
    ),
    lines([describeWork(home), describeSync(home), ...warningsOf(home).map(style.yellow)].map((line) => wrap(line))),
  ];
  return sections.filter(Boolean).join('\n\n');
}

function plainLine(record: BriefIssue): string {
  return issueLine({ record }, '  ');
}

function section<T>(
  heading: string,
  items: readonly T[],
  command: string,
  describe: (item: T) => string,
  total = items.length,
): string {
  if (total === 0) return '';
  const shown = items.slice(0, MOST_ROWS);
  return lines(
    style.bold(wrap(heading)),
    shown.map(describe),
    total > shown.length && style.dim(`  ${total - shown.length} more: \`${named(command)}\``),
  );
}

function describeWork({ unclosed, ready, blocked, deferred, in_review: inReview, asked }: TeamHome): string {
  if (unclosed === 0) return named('No open issues. `sl create TITLE` makes one, and `sl --help` has the rest.');
  const counts = Object.entries({ deferred, 'in review': inReview, 'waiting for an answer': asked });
  const others = counts.map(([state, count]) => (count > 0 ? `, ${count} ${state}` : '')).join('');
  return `${counted(unclosed, 'issue')} to do: ${ready} ready, ${blocked} blocked${others}.`;
}

function describeSync({ remote, unpublished, incoming, synced_at: syncedAt }: Home): string {
  if (remote === null) return 'The ledger has no remote, so it stays in this clone.';
  const when = syncedAt === null ? '' : ` Last synced with ${escapeLine(remote)}: ${shortTime(syncedAt)}.`;
  const waiting = [
    unpublished > 0 && counted(unpublished, 'unpublished change'),
    incoming > 0 && `${counted(incoming, 'change')} to take in`,
  ].filter(Boolean);
  return waiting.length > 0 ? named(`${waiting.join(', ')}: run \`sl sync\`.${when}`) : `Nothing to publish.${when}`;
}

function describeStop({ message, remote }: SyncStop & { remote?: string }): string {
  const cause = message.split(/\n|(?<=\.) /)[0]?.replace(/:$/, '.') ?? '';
  const target = remote === undefined ? '' : ` with ${remote}`;
  return `${escapeLine(`The last sync${target} stopped. ${cause}`)} ${named('`sl sync status` says more.')}`;
}

function warningsOf(home: Home): string[] {
  return [
    home.conflicts > 0 && named(`${counted(home.conflicts, 'conflict')} to review: run \`sl conflicts list\`.`),
    home.rewritten && named("The remote's ledger was rewritten: run `sl recover`."),
    ...unseenLines(home.unseen),
    home.push_refused && named('The last push was refused: `sl sync status` says why.'),
    home.sync_stop !== null &&
      !(home.push_refused && home.sync_stop.code === 'PUSH_REFUSED') &&
      describeStop(home.sync_stop),
    ...home.federated_stops.flatMap((stop) => (stop.code === 'PUSH_REFUSED' ? [] : describeStop(stop))),
    home.missing_hooks.length > 0 &&
      named('Git hooks are missing, so push and pull do not sync: run `sl hooks install`.'),
    home.beads_to_migrate && named("Beads' issues have not been migrated: run `sl issue migrate`."),
  ].filter((warning) => warning !== false);
}
