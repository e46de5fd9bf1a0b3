import { withFields } from '../../../merge/codec/json.js';
import type { Conflict, JsonRecord } from '../../../merge/types.js';

/** Stands for a field's base where none is sure. It equals no value and has no parts, so any difference is a conflict. */
export const NO_BASE = Number.MIN_VALUE;

/** A base keeps its id, or it would be no record. */
export function withNoBaseFor(record: JsonRecord, fields: readonly string[]): JsonRecord {
  const unsure = fields.filter((field) => field !== 'id').map((field) => [field, NO_BASE] as const);
  return unsure.length > 0 ? withFields(record, Object.fromEntries(unsure)) : record;
}

/** The conflict as it is stored. */
export function withoutStandIn(conflict: Conflict, kind = conflict.kind): Conflict {
  if (conflict.base === NO_BASE) return { ...conflict, kind, base: null };
  return conflict.path.length === 0 && Object.values(conflict.base ?? {}).includes(NO_BASE)
    ? { ...conflict, base: null }
    : conflict;
}
