// What a changed line means. An old buffer and a value that was typed back can be the same bytes, so this rule may
// misread a line. But wherever it may have, the verdict is told. It is pure, and docs/exports.md has its table.
import { canonical, isEmpty } from '../../merge/equality.js';
import type { Placed } from '../../merge/table.js';
import type { Json } from '../../merge/types.js';
import {
  fieldsThatDiffer,
  FILE_FIELD,
  hasValue,
  isLater,
  isSameLine,
  isWhole,
  type KnownLine,
  stampOf,
  valueIn,
} from '../records/known-lines.js';

/** A line that something other than `sl` wrote, and what its writer had before. */
export interface OutsideLine {
  line: Placed;
  /** Git holds it, in a commit or staged. */
  isCommitted: boolean;
  /** The record's line before: in git's base for a committed one, else in the file when `sl` last looked. */
  previous?: Placed | undefined;
  /** A second line that the writer may have had: the file's for a committed one, else HEAD's. */
  other?: Placed | undefined;
  /** In a table with no stamps, the base that was guessed for the whole file. */
  guess?: Placed | undefined;
  /** The record's lines in this checkout's file, newest first. `undefined` if the file has no earlier version. */
  held: readonly Placed[] | undefined;
}

export interface RecordPast {
  current: Placed;
  /** The record's versions in the ledger, and the lines that the ledger took in, oldest first. */
  known: readonly KnownLine[];
  /** The first version came from an export, so an older line is from before the ledger. After a squash it may not be. */
  beganInExport: boolean;
}

export interface Verdict {
  field: string;
  /** `old` keeps the ledger's value, `edit` takes the line's, and `clash` merges the two. */
  outcome: 'old' | 'edit' | 'clash';
  /** A clash that does not merge is also stored as a conflict. */
  isTold: boolean;
  /** For a clash, the line to merge from, if any is known whole. */
  base?: Placed | undefined;
}

export interface Reading {
  /** How the line's bases were found: by its stamp, by a guess, or not at all. */
  basis: 'stamp' | 'guess' | 'snapshot';
  /** One for each field in which the line differs from the ledger. */
  verdicts: Verdict[];
}

interface Evidence extends OutsideLine, RecordPast {
  bases: readonly KnownLine[];
  /** What the same writer may have saved before, under the line's stamp. */
  own: readonly Placed[];
  isGuess: boolean;
}

export function readLine(outside: OutsideLine, past: RecordPast): Reading {
  const { line, previous, other, isCommitted, held } = outside;
  const fields = fieldsThatDiffer(line, past.current);
  // Git's line may be the next save of the file's, staged or committed before `sl` saw it.
  const saved = isCommitted ? [previous, other] : (held ?? []);
  const own = saved.flatMap((earlier) => (earlier && isUnderStampOf(line, earlier) ? earlier : []));
  const stamped = [...past.known.filter((known) => isBaseOf(outside, known)), ...(isCommitted ? [] : own)];
  const [first] = past.known;

  if (isCommitted && stamped.length === 0 && first && isLater(first, line)) {
    const isTold = !past.beganInExport || past.known.some((known) => previous && isSameLine(known, previous));
    return { basis: 'stamp', verdicts: fields.map((field) => ({ field, outcome: 'old', isTold })) };
  }
  const isGuess = stamped.length === 0;
  const bases = isGuess ? guessBase(outside) : stamped;
  const evidence = { ...outside, ...past, bases, own, isGuess };
  if (bases.length === 0 || !held)
    return { basis: 'snapshot', verdicts: fields.map((field) => judgeWithoutBase(evidence, field)) };
  return { basis: isGuess ? 'guess' : 'stamp', verdicts: fields.map((field) => judge(evidence, field)) };
}

function judge(evidence: Evidence, field: string): Verdict {
  const { line, current, previous, bases, own, isGuess, isCommitted } = evidence;
  const hasLinesValue = (other: KnownLine | undefined): boolean => hasValue(other, field, valueIn(line, field));
  const hasLedgersValue = (other: KnownLine): boolean => hasValue(other, field, valueIn(current, field));

  if (bases.some(hasLinesValue)) {
    const wasThereBefore = [previous, ...(isCommitted ? own : [])].every(hasLinesValue);
    // Exports that are committed one after another go through the ledger's versions, and nobody typed those.
    const movesOn = isCommitted && (!previous || isLater(line, previous));
    return { field, outcome: 'old', isTold: isGuess || !(wasThereBefore || movesOn) };
  }
  const starts = previous && (isGuess || own.includes(previous)) ? [...bases, previous] : bases;
  if (starts.every(hasLedgersValue)) return { field, outcome: 'edit', isTold: mayUndo(evidence, field) };
  if (own.some(hasLedgersValue)) return { field, outcome: 'edit', isTold: true };

  // From a base that has either value, the merge would take the other with no conflict.
  const base = [...own, ...starts.filter(isWhole)].find((start) => !hasLinesValue(start) && !hasLedgersValue(start));
  const isOnlyBase = base !== undefined && starts.every((start) => hasValue(start, field, valueIn(base, field)));
  return { field, outcome: 'clash', base, isTold: isGuess || !isOnlyBase || mayUndo(evidence, field) };
}

/** Only a newer line changes anything, and nothing that loses is dropped. */
function judgeWithoutBase(evidence: Evidence, field: string): Verdict {
  const { line, current, known } = evidence;
  const isNewer = isLater(line, current);
  if (field === FILE_FIELD) return { field, outcome: isNewer ? 'edit' : 'old', isTold: isNewer };
  if (isNewer && isEmpty(valueIn(current, field))) return { field, outcome: 'edit', isTold: mayUndo(evidence, field) };
  const isOld = !isNewer && known.some((version) => hasValue(version, field, valueIn(line, field)));
  return { field, outcome: isOld ? 'old' : 'clash', isTold: true };
}

/** With no stamp to go by, a committed line still counts only once. */
function isBaseOf({ line, isCommitted }: OutsideLine, known: KnownLine): boolean {
  return isUnderStampOf(line, known) || (isCommitted && isSameLine(line, known));
}

function isUnderStampOf(line: Placed, other: KnownLine): boolean {
  return stampOf(line) !== undefined && stampOf(line) === stampOf(other);
}

/** The writer moved the stamp, and changed at least one field, or it would not have. A tie goes to `previous`. */
function guessBase({ line, previous, other, guess }: OutsideLine): Placed[] {
  if (guess) return [guess];
  if (!previous) return [];
  const distance = (base: Placed): number => fieldsThatDiffer(line, base).length || Number.MAX_SAFE_INTEGER;
  const candidates = [previous, other].filter((base) => base !== undefined);
  return candidates.toSorted((first, second) => distance(first) - distance(second)).slice(0, 1);
}

/**
 * Whether the line's value may be an old one coming back. Under a stamp that only `sl` has used it was surely typed,
 * unless HEAD has it: `git stash pop` on an older branch makes a line of that branch's values and the stash's stamp.
 */
function mayUndo({ line, current, known, bases, other, isGuess, isCommitted }: Evidence, field: string): boolean {
  const value = valueIn(line, field);
  const isFresh = !isGuess && !isCommitted && bases.every((base) => isWhole(base) || base.route === 'replay');
  if (isFresh) return hasValue(other, field, value) && known.some((version) => hasValue(version, field, value));
  if (isGuess && isLater(current, line)) return true;
  if (known.some((version) => hasValue(version, field, value))) return true;
  const standing = new Set(partsOf(valueIn(current, field)));
  const added = new Set(partsOf(value).filter((part) => !standing.has(part)));
  return known.filter(isWhole).some((version) => partsOf(valueIn(version, field)).some((part) => added.has(part)));
}

/** A label or a line of text can come back beside a new one. */
function partsOf(value: Json | undefined): string[] {
  if (Array.isArray(value)) return value.map(canonical);
  return typeof value === 'string' ? value.split('\n').filter((part) => part.trim()) : [];
}
