// Who a claim is made for, and for how long.
import type { Issue } from '../../model/issue-types.js';
import type { Claim } from '../../model/team-types.js';
import type { Project } from '../../project/project.js';
import { holderOf } from '../../project/team/worker.js';
import { invalidField } from '../../text/errors.js';
import { parseSpan } from '../../text/span.js';

// Longer than anyone means, and short enough that its end is a valid date.
const LONGEST_LEASE = 10 * 365 * 86_400;

export interface Terms {
  holderFor: (issue: Issue) => Omit<Claim, 'at'>;
  leaseSeconds: number | undefined;
  stop?: AbortSignal;
}

export function ownTerms(project: Project, span?: string): Terms {
  const leaseSeconds = leaseOf(project, span);
  const holder = holderOf(project.store);
  return { holderFor: () => holder, leaseSeconds };
}

/** From `--for`, or else from the setting. */
export function leaseOf({ settings }: Project, span: string | undefined): number | undefined {
  const typed = span ?? settings['claim.lease'];
  if (typed === null) return undefined;
  const seconds = parseSpan('for', typed);
  if (seconds >= 1 && seconds <= LONGEST_LEASE) return seconds;
  throw invalidField(
    'for',
    `A lease must be from a second to ten years; got "${typed}".`,
    'Give one such as 30m or 2h.',
  );
}
