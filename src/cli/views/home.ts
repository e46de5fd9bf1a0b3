import type { BriefIssue } from '../../issues/views/brief.js';
import type { Home } from '../../issues/views/types.js';
import { named } from '../../text/name-in-hints.js';
import { counted, escapeLine, lines, shortTime, style } from '../terminal/text.js';
import { wrap } from '../terminal/wrap.js';
import { issueLine } from './issue-table.js';
import { unseenLines } from './rewritten.js';

const MOST_ROWS = 5;

export function describeHome(home: Home): string {
  const { mine, next, stale_claims: stale, closed_in_code: fixed } = home;
  const claim = mine.some(({ status }) => status === 'in_progress') ? '' : named('. `sl claim` takes one.');
  const onBranch = `On the data branch ${escapeLine(home.data_branch)}. \`sl branch switch main\` goes back.`;
  const withoutAssignee = mine.map(({ assignee: _, ...issue }) => issue);
  const sections = [
    home.data_branch !== 'main' && style.yellow(wrap(named(onBranch))),
    section(`Yours, ${escapeLine(home.actor)}`, withoutAssignee, 'sl list --mine'),
    section(`Ready to start${claim}`, next, 'sl ready', home.ready),
    section(
      named('Claimed, and untouched for a week. `sl release ID` frees one.'),
      stale,
      'sl list -s in_progress --stale 7',
    ),
    section(named('A commit says that it closes these. If so, run `sl close ID`.'), fixed, 'sl status --json'),
    lines([describeWork(home), describeSync(home), ...warningsOf(home).map(style.yellow)].map((line) => wrap(line))),
  ];
  return sections.filter(Boolean).join('\n\n');
}

function section(heading: string, issues: readonly BriefIssue[], command: string, total = issues.length): string {
  if (total === 0) return '';
  const shown = issues.slice(0, MOST_ROWS);
  return lines(
    style.bold(wrap(heading)),
    shown.map((record) => issueLine({ record }, '  ')),
    total > shown.length && style.dim(`  ${total - shown.length} more: \`${named(command)}\``),
  );
}

function describeWork({ unclosed, ready, blocked, deferred }: Home): string {
  if (unclosed === 0) return named('No open issues. `sl create TITLE` makes one, and `sl --help` has the rest.');
  const putOff = deferred > 0 ? `, ${deferred} deferred` : '';
  return `${counted(unclosed, 'issue')} to do: ${ready} ready, ${blocked} blocked${putOff}.`;
}

function describeSync({ remote, unpublished, incoming, last_sync: lastSync }: Home): string {
  if (remote === null) return 'The ledger has no remote, so it stays in this clone.';
  const when = lastSync === null ? '' : ` Last exchange with ${escapeLine(remote)}: ${shortTime(lastSync)}.`;
  const waiting = [
    unpublished > 0 && counted(unpublished, 'unpublished change'),
    incoming > 0 && `${counted(incoming, 'change')} to take in`,
  ].filter(Boolean);
  return waiting.length > 0 ? named(`${waiting.join(', ')}: run \`sl sync\`.${when}`) : `Nothing to publish.${when}`;
}

function warningsOf(home: Home): string[] {
  return [
    home.conflicts > 0 && named(`${counted(home.conflicts, 'conflict')} to review: run \`sl conflicts list\`.`),
    home.rewritten && named("The remote's ledger was rewritten: run `sl recover`."),
    ...unseenLines(home.unseen),
    home.push_refused && named('The last push was refused: `sl sync status` says why.'),
    home.missing_hooks.length > 0 &&
      named('Git hooks are missing, so push and pull do not sync: run `sl hooks install`.'),
    home.beads_to_migrate && named('.beads/ has not been migrated: run `sl issue migrate`.'),
  ].filter((warning) => warning !== false);
}
