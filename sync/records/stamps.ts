import { withFields } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import { canonical } from '../../merge/equality.js';
import { hexDigest } from '../../merge/hash.js';
import { compareInstants, instantAfter, parseInstant } from '../../merge/instant.js';
import type { Placed, TableDefinition } from '../../merge/table.js';

/**
 * Gives a version that was made from others a stamp of its own, so that a stamp goes on naming one version.
 * Without `now`, it is a millisecond after theirs, with digits from its content. Every clone then gives the same one,
 * and merging doesn't make an old edit win against a later one.
 */
export function withNewStamp(table: TableDefinition, made: Placed, from: readonly Placed[], now?: Date): Placed {
  const latest = from
    .map(({ row }) => row.value.updated_at)
    .reduce((first, second) => (compareInstants(first, second) < 0 ? second : first));
  if (parseInstant(latest) === undefined && !(now && table.isTimed)) return made;
  const { value } = made.row;
  const digits = (): number => Number.parseInt(hexDigest('sha256', canonical(value)).slice(0, 7), 16);
  const updated_at = instantAfter(latest, now ?? new Date(digits()));
  return { path: made.path, row: Row.of(withFields(value, { updated_at })) };
}
