// SpecLedger's rules as plain functions, which need no repository.
import { parseInstant } from '../../merge/instant.js';
import { issueId } from '../issues/rules/id.js';
import { SPEC_NAME } from '../model/spec-name.js';
import { invalidField } from '../text/errors.js';

const POSSIBLE_IDS = 16 ** 6;

/** The id that SpecLedger gives. A `Date` stops at milliseconds, so pass a stored `created_at` as its text. */
export function generateIssueId(spec: string, title: string, createdAt: Date | string): string {
  const instant = parseInstant(createdAt instanceof Date ? createdAt.toJSON() : createdAt);
  if (instant !== undefined) return issueId(spec, title, instant);
  throw invalidField('createdAt', 'createdAt must be a date.', 'Give a Date, or text such as 2026-03-01T14:30:00Z.');
}

export function isValidIssueId(id: string): boolean {
  return /^SL-[0-9a-f]{6}$/.test(id);
}

/** A branch such as `010-login` is named after its spec. Any other has none. */
export function parseSpecFromBranch(branch: string): string | undefined {
  return SPEC_NAME.test(branch) ? branch : undefined;
}

/** The chance that at least two of that many issues draw the same id. */
export function collisionProbability(count: number): number {
  return count <= 1 ? 0 : -Math.expm1((-count * (count - 1)) / (2 * POSSIBLE_IDS));
}
