import { fieldOf } from '../../merge/codec/json.js';
import { editedFields, sameValue } from '../../merge/equality.js';
import { samePlaced } from '../../merge/record.js';
import type { Json } from '../../merge/types.js';
import type { StoredConflict } from '../records/types.js';
import type { Version } from '../store/versions/record-history.js';

export interface RankedVersion {
  version: Version;
  /** The fields in which its edit lost a conflict in a merge. */
  lost: string[];
}

/**
 * Both sides of a merge are in a record's history, in an order that does not show which won.
 * An edit has lost if it led to none of the current values and a conflict holds it. It is put below the winner.
 */
export function withWinnersFirst(
  newestFirst: readonly Version[],
  conflicts: readonly StoredConflict[],
): RankedVersion[] {
  const latest = newestFirst.find(({ after }) => after)?.after?.row.value;
  const current = new Map<string, Json | undefined>();
  const currentValue = (field: string): Json | undefined =>
    current.has(field) ? current.get(field) : fieldOf(latest, field);
  const isContested = (field: string, ...values: (Json | undefined)[]): boolean =>
    conflicts.some(
      ({ path, ours, theirs }) =>
        path[0] === field && values.every((value) => sameValue(ours, value) || sameValue(theirs, value)),
    );
  const awaitsWinner = ({ version, lost }: RankedVersion): boolean =>
    lost.some((field) => isContested(field, fieldOf(version.after?.row.value, field), currentValue(field)));

  const ranked: RankedVersion[] = [];
  const waiting: RankedVersion[] = [];
  for (const version of newestFirst) {
    const [before, after] = [version.before?.row.value, version.after?.row.value];
    const lost: string[] = [];
    for (const field of after ? editedFields(before, after) : []) {
      const value = fieldOf(after, field);
      if (sameValue(value, currentValue(field))) current.set(field, fieldOf(before, field));
      else if (before && isContested(field, value)) lost.push(field);
    }
    const entry = { version, lost };
    // After a squash the loser's side has a first version of its own, which must stay below it.
    const leadsToLoser = waiting.some((later) => version.after && samePlaced(later.version.before, version.after));
    (awaitsWinner(entry) || leadsToLoser ? waiting : ranked).push(entry);
    const stillWaiting = waiting.findIndex(awaitsWinner);
    ranked.push(...waiting.splice(0, stillWaiting < 0 ? waiting.length : stillWaiting));
  }
  return [...ranked, ...waiting];
}
