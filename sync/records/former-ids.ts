// A record that was migrated from Beads still answers to the id that it had there.
import { isObject } from '../../merge/codec/json.js';
import type { Row } from '../../merge/codec/row.js';
import type { Placed } from '../../merge/table.js';
import type { Draft } from './draft.js';
import type { Tree } from './tree.js';

export function formerIdOf({ value: { beads_migration: origin } }: Pick<Row, 'value'>): string | undefined {
  return isObject(origin) && typeof origin.original_id === 'string' ? origin.original_id : undefined;
}

/** Only in full and in its own letter case, so that the old `sl-1a2` and the prefix `SL-1a2` stay apart. */
export function findByFormerId(source: Tree | Draft, table: string, wanted: string): Placed | undefined {
  const quoted = JSON.stringify(wanted);
  return source
    .rowsMentioning(table, wanted)
    .find(({ row }) => row.bytes.includes(quoted) && formerIdOf(row) === wanted);
}
