// A known line is one that a writer may have started from. Some are known whole, and some only by their digests.
import { fieldOf } from '../../merge/codec/json.js';
import { canonical, editedFields, isEmpty, sameRow, sameValue } from '../../merge/equality.js';
import { hexDigest } from '../../merge/hash.js';
import { parseInstant } from '../../merge/instant.js';
import type { Placed } from '../../merge/table.js';
import type { Json } from '../../merge/types.js';

/** A line's file counts as one more of its fields, so that a move is judged like any edit. */
export const FILE_FIELD = '\0file';

/** How a line reached the ledger: saved in an export, committed to the code, or written by `sl` and then replayed. */
export type Route = 'file' | 'git' | 'replay';

/** Unix nanoseconds of `updated_at`. */
export type Stamp = bigint | undefined;

export interface RememberedLine {
  route: Route;
  stamp: Stamp;
  /** A word for each field that has a value: digests of its name and of its value, with a dot between. */
  digests: string;
}

export type KnownLine = Placed | RememberedLine;

export function isWhole(line: KnownLine): line is Placed {
  return 'row' in line;
}

export function stampOf(line: KnownLine): Stamp {
  return isWhole(line) ? parseInstant(line.row.value.updated_at) : line.stamp;
}

/** False if either has no stamp. */
export function isLater(first: KnownLine, second: KnownLine): boolean {
  const [one, other] = [stampOf(first), stampOf(second)];
  return one !== undefined && other !== undefined && one > other;
}

export function valueIn(line: Placed | undefined, field: string): Json | undefined {
  return field === FILE_FIELD ? line?.path : fieldOf(line?.row.value, field);
}

export function hasValue(line: KnownLine | undefined, field: string, value: Json | undefined): boolean {
  if (!line) return false;
  if (isWhole(line)) return sameValue(valueIn(line, field), value);
  return isEmpty(value) ? !line.digests.includes(`${nameDigest(field)}.`) : line.digests.includes(word(field, value));
}

/** The stamp is left out, since a change to it alone is no edit. */
export function fieldsThatDiffer(first: Placed, second: Placed): string[] {
  return [...editedFields(first.row.value, second.row.value), ...(first.path === second.path ? [] : [FILE_FIELD])];
}

export function isSameLine(first: KnownLine, second: KnownLine): boolean {
  if (stampOf(first) !== stampOf(second)) return false;
  if (isWhole(first) && isWhole(second)) return first.path === second.path && sameRow(first.row, second.row);
  return digestsOf(first) === digestsOf(second);
}

export function remember(line: Placed, route: Route): RememberedLine {
  return { route, stamp: stampOf(line), digests: digestsOf(line) };
}

function digestsOf(line: KnownLine): string {
  if (!isWhole(line)) return line.digests;
  const fields = [...editedFields(line.row.value, undefined), FILE_FIELD];
  const words = fields.map((field) => word(field, valueIn(line, field)));
  return words.toSorted().join(' ');
}

function word(field: string, value: Json | undefined): string {
  return `${nameDigest(field)}.${hexDigest('sha256', field, '\0', canonical(value)).slice(0, 8)}`;
}

function nameDigest(field: string): string {
  return hexDigest('sha256', field).slice(0, 6);
}
