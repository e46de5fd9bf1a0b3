import type { InboxItem } from '../../../team/types.js';
import { escapeLine, firstWords } from '../../../text/escape.js';
import { named } from '../../../text/name-in-hints.js';
import { roughSpan } from '../../../text/span.js';
import { lines, style } from '../../terminal/text.js';
import { truncate } from '../../terminal/width.js';
import { textWidth, wrap } from '../../terminal/wrap.js';
import { titleLine } from '../records.js';

const KIND_COLUMNS = 10;
const LONGEST_TEXT = 600;

const NEXT_STEPS: Record<InboxItem['kind'], string> = {
  question: '`sl answer ID "TEXT"` answers a question.',
  answer: '`sl inbox --clear` clears answers and mentions.',
  review: 'Merging the code closes what is in review.',
  conflict: '`sl conflicts list` shows both values of a conflict.',
  gate: '`sl gate approve ID` approves a gate.',
  expired: '`sl claim ID` takes over what has expired, and `sl release ID` frees it.',
  overdue: '`sl update ID --due DATE` moves a date.',
  mention: '`sl inbox --clear` clears answers and mentions.',
};

export function describeInbox(items: readonly InboxItem[]): string {
  if (items.length === 0) return named('Nothing needs you, as of the last `sl sync`.');
  return lines(
    items.map((item) => inboxLines(item, LONGEST_TEXT)),
    '',
    nextSteps(items),
  );
}

/** The issue on one line, and under it who said what. */
export function inboxLines({ kind, issue, by, at, text }: InboxItem, mostLetters: number, margin = ''): string {
  const heading = `${margin}${style.yellow(kind.padEnd(KIND_COLUMNS))}`;
  const room = textWidth() - margin.length - KIND_COLUMNS - (issue?.id.length ?? 0) - 2;
  const title = issue ? titleLine({ id: issue.id, title: truncate(escapeLine(issue.title), room) }) : '';
  const source = [escapeLine(by), ageOf(at)].filter(Boolean).join(', ');
  const body = `${style.dim(source && `${source}: `)}${escapeLine(firstWords(text, mostLetters))}`;
  return lines(`${heading}${title}`.trimEnd(), wrap(`${margin}  ${body}`));
}

export function nextSteps(items: readonly InboxItem[]): string[] {
  return [...new Set(items.map(({ kind }) => NEXT_STEPS[kind]))].map((step) => style.dim(wrap(named(step))));
}

/** Such as "2h ago". */
export function ageOf(time: string | null): string {
  const seconds = (Date.now() - Date.parse(time ?? '')) / 1000;
  return Number.isNaN(seconds) ? '' : `${roughSpan(seconds)} ago`;
}
