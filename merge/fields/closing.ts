import { differingFields, isEmpty, sameValue } from '../equality.js';
import { compareInstants } from '../instant.js';
import type { JsonObject } from '../types.js';
import {
  changedSide,
  describeConflict,
  mapVersions,
  type MergeContext,
  otherSide,
  type Versions,
  winner,
} from './context.js';
import { mergeValue } from './value.js';

export const CLOSING_FIELDS = ['status', 'closed_at', 'close_reason'];

/** A status moves together with the time and reason of closing, so no merge gives an open record a closing time. */
export function mergeClosing(context: MergeContext, records: Versions<JsonObject>): JsonObject {
  const groups = mapVersions(records, ({ status, closed_at, close_reason }): JsonObject => ({
    status,
    closed_at,
    close_reason,
  }));
  const side = changedSide(groups);
  if (side) return groups[side];
  const field = (name: string): Versions => mapVersions(groups, (group) => group[name]);
  if (sameValue(groups.ours.status, groups.theirs.status)) {
    return {
      status: groups.theirs.status,
      closed_at: field('closed_at')[changedSide(field('closed_at')) ?? earlierSide(field('closed_at'))],
      close_reason: mergeValue(context, { path: ['close_reason'], rule: 'close_reason' }, field('close_reason')),
    };
  }
  const kept = changedSide(field('status')) ?? winner(context, field('status'));
  const [lost = 'status'] = differingFields(groups.base, groups[otherSide(kept)]);
  const conflict = describeConflict(context.strategy, { kind: 'value', path: [lost], versions: field(lost), kept });
  const companions = mapVersions(groups, (group) =>
    Object.fromEntries(CLOSING_FIELDS.map((name) => [name, group[name] ?? null])),
  );
  const hasCompanions = [groups.ours, groups.theirs].some(
    (group) => !isEmpty(group.closed_at) || !isEmpty(group.close_reason),
  );
  context.conflicts.push(
    hasCompanions ? { ...conflict, companions: { ours: companions.ours, theirs: companions.theirs } } : conflict,
  );
  return groups[kept];
}

function earlierSide({ ours, theirs }: Versions): 'ours' | 'theirs' {
  return isEmpty(theirs) || (!isEmpty(ours) && compareInstants(ours, theirs) < 0) ? 'ours' : 'theirs';
}
