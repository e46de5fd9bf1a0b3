import { textOf } from '../../../../merge/codec/json.js';
import type { HeldIssue } from '../../../team/types.js';
import { escapeLine, firstWords } from '../../../text/escape.js';
import { roughSpan } from '../../../text/span.js';
import { atMost, style } from '../../terminal/text.js';
import { wrap } from '../../terminal/wrap.js';
import { ageOf } from './inbox.js';

const MARGIN = '    ';
const LONGEST_COMMENT = 130;
const MOST_BLOCKERS = 3;

/** What goes under the line of a claim: how it stands, and its last comment. Another's also says whose it is. */
export function claimNotes(claim: HeldIssue, isOwn: boolean): string[] {
  const { assignee, folder, since, last_comment: last } = claim;
  const holder = [`${textOf(assignee)}${folder === null ? '' : ` in ${folder}`}`, since && `claimed ${ageOf(since)}`];
  const facts = [...(isOwn ? [] : holder), standingOf(claim)].filter(Boolean).join(', ');
  const comment = last && `${last.author}, ${ageOf(last.created_at)}: ${firstWords(last.text, LONGEST_COMMENT)}`;
  return [facts, comment].flatMap((note) => (note ? style.dim(wrap(MARGIN + escapeLine(note))) : []));
}

function standingOf({ state, waits_for: blockers, lease_ends_at: end }: HeldIssue): string {
  const left = end && `lease ends in ${roughSpan((Date.parse(end) - Date.now()) / 1000)}`;
  const parts = [
    {
      asked: 'waits for an answer',
      in_review: 'in review',
      expired: 'its lease has ended',
      blocked: left,
      working: left,
    }[state],
    blockers.length > 0 && `blocked by ${atMost(MOST_BLOCKERS, blockers, String).join(', ')}`,
  ];
  return parts.filter(Boolean).join(', ');
}
