import type { Conflict } from '../../merge/types.js';

/** Stands for a field's base where none is sure. It equals no value and has no parts, so any difference is a conflict. */
export const NO_BASE = Number.MIN_VALUE;

/** The conflict as it is stored. */
export function withoutStandIn(conflict: Conflict, kind = conflict.kind): Conflict {
  if (conflict.base === NO_BASE) return { ...conflict, kind, base: null };
  return conflict.path.length === 0 && Object.values(conflict.base ?? {}).includes(NO_BASE)
    ? { ...conflict, base: null }
    : conflict;
}
