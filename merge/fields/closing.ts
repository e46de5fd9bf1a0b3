import { fieldOf } from '../codec/json.js';
import { differingFields, isEmpty, sameValue } from '../equality.js';
import { compareInstants } from '../instant.js';
import type { Closing } from '../table.js';
import type { JsonObject, Side } from '../types.js';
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

export function closingFields(closing: Closing | undefined): string[] {
  return closing ? [closing.state, closing.time, closing.reason] : [];
}

/**
 * A state moves together with the time and reason of closing, so no merge gives an open record a closing time.
 *
 *   base    ours             theirs              result
 *   open    closed at 9:00   closed at 10:00     closed at 9:00
 *   open    closed at 9:00   in progress         the winner's state, time and reason, and a conflict
 *   closed  open             closed, new reason  open with no reason, and a conflict that holds the reason
 */
export function mergeClosing(context: MergeContext, closing: Closing, records: Versions<JsonObject>): JsonObject {
  const { state, time, reason } = closing;
  const names = closingFields(closing);
  const groups = mapVersions(records, (record) =>
    Object.fromEntries(names.map((name) => [name, fieldOf(record, name)])),
  );
  const side = changedSide(groups);
  if (side) return groups[side];

  const field = (name: string): Versions => mapVersions(groups, (group) => group[name]);
  const [states, times] = [field(state), field(time)];
  if (sameValue(states.ours, states.theirs)) {
    return {
      [state]: states.theirs,
      [time]: times[changedSide(times) ?? earlierSide(times)],
      [reason]: mergeValue(context, { path: [reason], rule: reason }, field(reason)),
    };
  }

  const kept = changedSide(states) ?? winner(context, states);
  const [lost = state] = differingFields(groups.base, groups[otherSide(kept)]);
  const conflict = describeConflict(context.strategy, { kind: 'value', path: [lost], versions: field(lost), kept });
  // Resolving the conflict sets all three fields together.
  const { ours, theirs } = mapVersions(groups, (group) =>
    Object.fromEntries(names.map((name) => [name, group[name] ?? null])),
  );
  const hasCompanions = [ours, theirs].some((group) => !isEmpty(group[time]) || !isEmpty(group[reason]));
  context.conflicts.push(hasCompanions ? { ...conflict, companions: { ours, theirs } } : conflict);
  return groups[kept];
}

function earlierSide({ ours, theirs }: Versions): Side {
  if (isEmpty(theirs)) return 'ours';
  return !isEmpty(ours) && compareInstants(ours, theirs) < 0 ? 'ours' : 'theirs';
}
