import { fieldOf, isObject, textOf } from '../codec/json.js';
import { canonical, isEmpty } from '../equality.js';
import { compareInstants } from '../instant.js';
import type { ItemKey } from '../table.js';
import type { Json, Side } from '../types.js';
import { mapVersions, otherSide, type Versions } from './context.js';

/** Both sides' additions and removals hold. Base [a, b], ours [a, b, c] and theirs [b] give [b, c]. */
export function mergeSet(lists: Versions<Json[]>, newer: Side): Json[] {
  const sets = mapVersions(lists, (list) => new Map(list.map((item) => [canonical(item), item])));
  const keys = mergedOrder(sets, newer).filter(
    (key) => !sets.base.has(key) || (sets.ours.has(key) && sets.theirs.has(key)),
  );
  // A side that has just these members keeps its order, so that merging again changes nothing.
  const whole = [newer, otherSide(newer)].find(
    (side) => sets[side].size === keys.length && keys.every((key) => sets[side].has(key)),
  );
  return whole ? [...sets[whole].values()] : keys.map((key) => sets.theirs.get(key) ?? sets.ours.get(key) ?? null);
}

/** Items by key. A repeated key is numbered, so that no item is dropped. */
export function indexItems(list: readonly Json[], keyedBy: ItemKey): Map<string, Json> {
  const items = new Map<string, Json>();
  const counts = new Map<string, number>();
  for (const item of list) {
    const name = typeof keyedBy === 'function' ? keyedBy(item) : nameByFields(item, keyedBy);
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    items.set(count === 1 ? name : `${name}\t${count}`, item);
  }
  return items;
}

/** The order of a side that rearranged the base, else the base's; then the older side's additions before the newer's. */
export function mergedOrder(versions: Versions<Map<string, Json>>, newer: Side): string[] {
  const { base, ours, theirs } = mapVersions(versions, (items) => [...items.keys()]);
  const [first, second] = newer === 'ours' ? [theirs, ours] : [ours, theirs];
  const position = new Map(base.map((key, index) => [key, index]));
  const isRearranged = (keys: string[]): boolean => !isAscending(keys.flatMap((key) => position.get(key) ?? []));
  const leading = [second, first].find(isRearranged) ?? base;
  return [...new Set([...leading, ...first, ...second])];
}

export function inOrderOfTime(items: readonly Json[], field: string): Json[] {
  const timeOf = (item: Json): Json | undefined => (isObject(item) ? fieldOf(item, field) : undefined);
  return items.toSorted((first, second) => compareInstants(timeOf(first), timeOf(second)));
}

function isAscending(numbers: readonly number[]): boolean {
  let previous = -Infinity;
  for (const number of numbers) {
    if (number < previous) return false;
    previous = number;
  }
  return true;
}

function nameByFields(item: Json, fields: readonly string[]): string {
  const parts = isObject(item) ? fields.map((key) => fieldOf(item, key)).filter((part) => !isEmpty(part)) : [];
  return parts.length > 0 ? parts.map(keyText).join(' ') : canonical(item);
}

function keyText(part: Json | undefined): string {
  const spelling = canonical(part);
  return spelling.startsWith('@') ? spelling : textOf(part);
}
