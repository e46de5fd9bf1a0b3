import { fieldOf } from '../../merge/codec/json.js';
import { editedFields, sameValue } from '../../merge/equality.js';
import type { Json } from '../../merge/types.js';
import type { StoredConflict } from '../records/types.js';
import type { Version } from '../store/record-history.js';

export interface RankedVersion {
  version: Version;
  /** The fields in which its edit lost a conflict in a merge. */
  lost: string[];
}

/**
 * Both sides of a merge are in a record's history, in no telling order. Going back from the values that stand, an edit
 * that led to none of them, and that a conflict holds, lost. It is put below the edit that won.
 */
export function inOrderOfStanding(
  newestFirst: readonly Version[],
  conflicts: readonly StoredConflict[],
): RankedVersion[] {
  const latest = newestFirst.find(({ after }) => after)?.after?.row.value;
  const standing = new Map<string, Json | undefined>();
  const isContested = (field: string, value: Json | undefined): boolean =>
    conflicts.some(
      ({ path, ours, theirs }) => path[0] === field && [ours, theirs].some((side) => sameValue(side, value)),
    );
  const [ranked, waiting]: [RankedVersion[], RankedVersion[]] = [[], []];
  for (const version of newestFirst) {
    const [before, after] = [version.before?.row.value, version.after?.row.value];
    const [won, lost]: [string[], string[]] = [[], []];
    for (const field of after ? editedFields(before, after) : []) {
      const value = fieldOf(after, field);
      const stands = sameValue(value, standing.has(field) ? standing.get(field) : fieldOf(latest, field));
      if (stands) won.push(field);
      else if (before && isContested(field, value)) lost.push(field);
    }
    const awaitsWinner = lost.some((field) => !standing.has(field));
    for (const field of won) standing.set(field, fieldOf(before, field));
    (awaitsWinner ? waiting : ranked).push({ version, lost });
    while (waiting[0]?.lost.every((field) => standing.has(field))) ranked.push(...waiting.splice(0, 1));
  }
  return [...ranked, ...waiting];
}
