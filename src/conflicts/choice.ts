import { LedgerError } from '../../merge/error.js';
import type { Json, Side } from '../../merge/types.js';
import { listLines } from '../../sync/records/tree-diff.js';
import type { Resolution, StoredConflict } from '../../sync/records/types.js';
import { invalidField } from '../text/errors.js';
import { jsonOrText } from '../text/records-input.js';
import type { ConflictChoice } from './types.js';

/** `text` is a value as typed on a command line, which is read as JSON unless the field holds text. */
export type Choice = ConflictChoice | { text: string };

export interface Decision {
  conflict: StoredConflict;
  resolution: Resolution;
}

const SIDES = ['ours', 'theirs'] as const;
const MOST_IDS_IN_HINT = 5;

/** What a choice means for each conflict. If it has no meaning for one of them, none is decided. */
export function decide(conflicts: readonly StoredConflict[], choice: Choice, myNames: readonly string[]): Decision[] {
  const each = (resolve: (conflict: StoredConflict) => Resolution): Decision[] =>
    conflicts.map((conflict) => ({ conflict, resolution: resolve(conflict) }));
  if (choice === 'mine') return decideByAuthor(conflicts, myNames);
  if (choice === 'ours' || choice === 'theirs' || choice === 'keep') return each(() => choice);
  if (typeof choice === 'object' && choice !== null) {
    if ('take' in choice && typeof choice.take === 'string') return decideByAuthor(conflicts, [choice.take.trim()]);
    if ('text' in choice) return each((conflict) => ({ value: parseValue(conflict, choice.text) }));
    if ('value' in choice) return each(() => choice);
  }
  throw invalidField(
    'choice',
    "A choice must be 'mine', 'ours', 'theirs', 'keep', { take: NAME } or { value: VALUE }.",
  );
}

function decideByAuthor(conflicts: readonly StoredConflict[], names: readonly string[]): Decision[] {
  const matches = conflicts.map((conflict) => ({ conflict, sides: sidesOf(conflict, names) }));
  const decisions = matches.flatMap(({ conflict, sides: [side, other] }) =>
    side && !other ? [{ conflict, resolution: side }] : [],
  );
  const unclear = matches.filter(({ sides }) => sides.length !== 1);
  if (unclear.length === 0) return decisions;
  const reasons = listLines(unclear, ({ conflict: { id, ours_by, theirs_by }, sides }) =>
    sides.length > 0
      ? `${id}: both values are by ${ours_by}`
      : `${id}: neither; ours is by ${ours_by ?? 'someone unknown'}, theirs by ${theirs_by ?? 'someone unknown'}`,
  );
  const clear = decisions.slice(0, MOST_IDS_IN_HINT).map(({ conflict }) => conflict.id);
  const others = clear.length > 0 ? ` Your choice fits ${clear.join(' ')}: give those ids.` : '';
  throw new LedgerError(
    unclear.some(({ sides }) => sides.length === 0) ? 'NOT_FOUND' : 'AMBIGUOUS',
    `The name "${names[0]}" does not pick one value:${reasons}`,
    `Nothing was changed. Run \`sl conflicts\`, then choose with --take NAME, --ours or --theirs.${others}`,
    { conflicts: unclear.map(({ conflict }) => conflict.id) },
  );
}

/** The first name that is on a side counts. Letter case matters only where it tells two people apart. */
function sidesOf(conflict: StoredConflict, names: readonly string[]): Side[] {
  const fold = (name: string | null | undefined): string | undefined => name?.normalize().toLowerCase();
  const attempts = names.flatMap((name) => [
    SIDES.filter((side) => conflict[`${side}_by`] === name),
    SIDES.filter((side) => fold(conflict[`${side}_by`]) === fold(name)),
  ]);
  return attempts.find((sides) => sides.length > 0) ?? [];
}

function parseValue({ ours, theirs, field }: StoredConflict, text: string): Json {
  const holdsText = field !== null && [ours, theirs].every((value) => value === null || typeof value === 'string');
  return holdsText ? text : jsonOrText(text);
}
