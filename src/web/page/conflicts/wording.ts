// A conflict in words. What each choice does is the operation's to say: this only names it.
import type { Side } from '../../../../merge/types.js';
import type { StoredConflict } from '../../../../sync/records/types.js';
import type { ConflictReview } from '../../../conflicts/review-types.js';
import { recordNoun } from '../parts/changes.js';
import { textsOf } from '../parts/format.js';

export type Choice = Side | 'keep';

/** In these kinds a side is a place, more than a person. */
const ROLES = new Map<string, Record<Side, string>>([
  ['duplicate', { ours: 'the older line', theirs: 'the newer line' }],
  ['snapshot', { ours: 'in the file', theirs: 'in the ledger' }],
  ['broken-line', { ours: 'the last good version', theirs: 'the broken line' }],
]);
const PLAIN_ROLES = { ours: 'from the side that merged', theirs: 'from the side that came in' };

export function causeOf(conflict: StoredConflict): string {
  const { kind, ours, ours_by, theirs_by, table, unique } = conflict;
  const areTwo = Boolean(ours_by && theirs_by && ours_by !== theirs_by);
  const [one, other] = areTwo ? [ours_by, theirs_by] : ['one side', 'the other'];
  const both = areTwo ? `${one} and ${other} both` : 'Both sides';
  const [deleter, editor] = ours === null ? [one, other] : [other, one];
  const causes = new Map([
    ['text', `${both} changed the marked lines.`],
    [
      'delete-edit',
      areTwo ? `${deleter} deleted it while ${editor} edited it.` : 'One side deleted it while the other edited it.',
    ],
    ['cycle', `Links by ${one} and ${other} would together make a cycle, so one was left out.`],
    ['duplicate', `One file held this ${recordNoun(table)} twice.`],
    ['unique', `Two rows have the same ${textsOf(unique).join(' and ') || 'value'}, which must be unique.`],
    ['snapshot', 'A copy of the file disagreed with the ledger.'],
    ['broken-line', 'Its line was broken on the branch.'],
  ]);
  return causes.get(kind) ?? `${both} changed it.`;
}

/** What tells a side from the other, where its author's name does not. */
export function roleOf(conflict: StoredConflict, side: Side): string | undefined {
  const isNamed = conflict[`${side}_by`] && conflict.ours_by !== conflict.theirs_by;
  return ROLES.get(conflict.kind)?.[side] ?? (isNamed ? undefined : PLAIN_ROLES[side]);
}

export function labelOf({ conflict, sides, exists }: ConflictReview, choice: Choice): string {
  const { kind, path, table, record_id } = conflict;
  const noun = recordNoun(table);
  const isGone = !exists && record_id !== null && noun !== 'file' && kind !== 'broken-line';
  if (choice === 'keep' && kind === 'unique') return 'Leave the rows as they are';
  if (choice === 'keep') return isGone ? `Leave the ${noun} deleted` : 'Keep it as it is';
  const { value, stands, replacesEdit } = sides[choice];
  if (kind === 'unique') return stands ? 'Keep this row' : 'Keep only this row';
  if (stands) return isGone ? `Leave the ${noun} deleted` : 'Keep this';
  if (isGone) return `Bring the ${noun} back`;
  if (path.length === 0 && value === null) return `Delete the ${noun}${replacesEdit ? ', with its later edits' : ''}`;
  if (replacesEdit) return 'Replace the later edit with this';
  return kind === 'delete-edit' && value === null ? 'Remove it' : 'Use this instead';
}

/** In place of a version that holds nothing. */
export function absenceOf({ kind, path }: StoredConflict): string {
  if (kind === 'broken-line') return 'There is none';
  return path.length === 0 || kind === 'delete-edit' ? 'Deleted' : 'None';
}
