import { canonical, compareText, sameValue } from '../equality.js';
import type { FieldRule } from '../table.js';
import type { Conflict, ConflictKind, Json, Side, Strategy } from '../types.js';

/** The three versions of anything that is merged: a value, a record, a file. */
export interface Versions<T = Json | undefined> {
  base: T;
  ours: T;
  theirs: T;
}

export type FieldConflict = Omit<Conflict, 'table' | 'record_id' | 'file'>;

/** What the merge of one record's fields shares. */
export interface MergeContext {
  rules: ReadonlyMap<string, FieldRule>;
  strategy: Strategy;
  /** Positive when our record was updated later. */
  age: number;
  /** False for a record that both sides added. */
  hasBase: boolean;
  conflicts: FieldConflict[];
}

/**
 * The three-way rule: the side whose value stands, unless both changed it differently.
 *
 *   base  ours  theirs  result
 *   1     1     2       theirs
 *   1     2     1       ours
 *   1     2     2       theirs
 *   1     2     3       neither
 */
export function changedSide({ base, ours, theirs }: Versions): Side | undefined {
  if (sameValue(base, ours) || sameValue(ours, theirs)) return 'theirs';
  return sameValue(base, theirs) ? 'ours' : undefined;
}

/** A tie goes by content, so the answer does not depend on who merges. */
export function newerSide(context: MergeContext, { ours, theirs }: Versions): Side {
  const order = context.age === 0 ? compareText(canonical(ours), canonical(theirs)) : context.age;
  return order > 0 ? 'ours' : 'theirs';
}

export function otherSide(side: Side): Side {
  return side === 'ours' ? 'theirs' : 'ours';
}

/** While a conflict waits for a decision, our value stands in. */
export function winner(context: MergeContext, versions: Versions): Side {
  if (context.strategy === 'newest') return newerSide(context, versions);
  return context.strategy === 'manual' ? 'ours' : context.strategy;
}

export function describeConflict(
  strategy: Strategy,
  { kind, path, versions, kept }: { kind: ConflictKind; path: string[]; versions: Versions; kept: Side },
): FieldConflict {
  const { base = null, ours = null, theirs = null } = versions;
  const field = path.length > 0 ? path.join('.') : null;
  return { field, path, kind, base, ours, theirs, kept: strategy === 'manual' ? null : kept };
}

export function mapVersions<T, U>({ base, ours, theirs }: Versions<T>, map: (value: T) => U): Versions<U> {
  return { base: map(base), ours: map(ours), theirs: map(theirs) };
}
