// Who has an issue, where and for how long, in words.
import type { Card, CardClaim } from '../../../issues/views/board/types.js';
import { formatSpan } from '../../../text/span.js';
import { ageOf, momentOf } from './format.js';

const MINUTE = 60_000;

/** Such as "ann holds it in ship, on keel, since Mar 1, 2027, 9:30 AM (for 3h). Lease ends in 20m." */
export function describeHold({ assignee = 'Nobody', claim, checkout, stage }: Card): string {
  if (!claim) return `It is assigned to ${assignee}.`;
  const where = checkout ? ` in ${checkout}` : '';
  const start = claim.since && momentOf(claim.since);
  const since = claim.since ? `, since ${start} (for ${spanSince(claim.since)})` : '';
  const lease = leaseText(claim);
  return `${assignee} holds it${where}${since}.${lease && ` ${lease}.`}${stage === 'in_review' ? ' It is in review.' : ''}`;
}

/** It is '' where no lease runs. */
export function leaseText({ ends }: CardClaim): string {
  if (ends === undefined) return '';
  return ends > Date.now() ? `Lease ends in ${roughly(ends - Date.now())}` : `Lease ended ${ageOf(ends)}`;
}

export function spanSince(time: number): string {
  return roughly(Date.now() - time);
}

/** The page is drawn again each minute, so seconds would soon be wrong. */
function roughly(span: number): string {
  const minutes = Math.floor(span / MINUTE);
  if (minutes < 1) return '<1m';
  return minutes < 24 * 60 ? formatSpan(minutes * 60) : `${Math.floor(minutes / (24 * 60))}d`;
}
