// merge/fields merges the values of one record that both sides changed. A field's rule picks the way: a text by line,
// a set by member, a keyed list by item, an object by key. What is left is a conflict.
import { fieldOf, isObject, keysOf } from '../codec/json.js';
import { isEmpty, sameValue } from '../equality.js';
import type { ItemKey } from '../table.js';
import type { Json, JsonObject } from '../types.js';
import {
  changedSide,
  describeConflict,
  mapVersions,
  type MergeContext,
  newerSide,
  type Versions,
  winner,
} from './context.js';
import { indexItems, inOrderOfTime, mergedOrder, mergeSet } from './lists.js';
import { mergeText } from './text.js';

/** Where a value is: `path` names it in a conflict, `rule` is its key among the table's field rules. */
export interface Place {
  path: string[];
  rule: string;
}

export function mergeValue(context: MergeContext, place: Place, versions: Versions): Json | undefined {
  const side = changedSide(versions);
  if (side) return versions[side];
  const merged = mergeParts(context, place, versions);
  if (merged !== undefined) return isEmpty(merged) ? undefined : merged;
  const kept = winner(context, versions);
  context.conflicts.push(describeConflict(context.strategy, { kind: 'value', path: place.path, versions, kept }));
  return versions[kept];
}

/** Merges a value that both sides changed piece by piece, if it has pieces. */
function mergeParts(context: MergeContext, place: Place, versions: Versions): Json | undefined {
  const rule = context.rules.get(place.rule);
  const { base, ours, theirs } = versions;
  const areAll = (test: (value: unknown) => boolean): boolean =>
    [base, ours, theirs].every((value) => isEmpty(value) || test(value));
  if (typeof rule === 'object' && 'settle' in rule) return rule.settle(ours ?? null, theirs ?? null);
  if (rule === 'text' && areAll((value) => typeof value === 'string')) {
    return mergeText(
      context,
      place.path,
      mapVersions(versions, (value) => (typeof value === 'string' ? value : '')),
    );
  }
  if (rule !== undefined && rule !== 'text' && areAll(Array.isArray)) {
    const lists = mapVersions(versions, (value) => (Array.isArray(value) ? value : []));
    if (rule === 'set') return mergeSet(lists, newerSide(context, versions));
    const items = mergeKeyedList(context, place, lists, rule.keyedBy);
    return rule.orderedBy === undefined ? items : inOrderOfTime(items, rule.orderedBy);
  }
  if (!isObject(ours) || !isObject(theirs) || !areAll(isObject)) return undefined;
  const objects = { base: isObject(base) ? base : {}, ours, theirs };
  return mergeKeys(objects, (key, values) =>
    mergeValue(context, { path: [...place.path, key], rule: `${place.rule}.${key}` }, values),
  );
}

export function mergeKeys(
  objects: Versions<JsonObject>,
  merge: (key: string, values: Versions) => Json | undefined,
): JsonObject {
  const entries: [string, Json][] = [];
  for (const key of keysOf(objects.theirs, objects.ours)) {
    const values = mapVersions(objects, (object) => fieldOf(object, key));
    const merged = merge(key, values);
    if (merged !== undefined) entries.push([key, merged]);
  }
  return Object.fromEntries(entries);
}

/** Base has an item, ours removes it, theirs edits it. The result is their item and a conflict, as with records. */
function mergeKeyedList(context: MergeContext, place: Place, lists: Versions<Json[]>, keyedBy: ItemKey): Json[] {
  const items = mapVersions(lists, (list) => indexItems(list, keyedBy));
  return mergedOrder(items, newerSide(context, lists)).flatMap((key) => {
    const versions = mapVersions(items, (index) => index.get(key));
    const path = [...place.path, key];
    const kept = versions.ours === undefined ? 'theirs' : 'ours';
    const isRemoved = versions.base !== undefined && (versions.ours === undefined) !== (versions.theirs === undefined);
    if (isRemoved && !sameValue(versions.base, versions[kept])) {
      context.conflicts.push(describeConflict(context.strategy, { kind: 'delete-edit', path, versions, kept }));
      return [versions[kept] ?? null];
    }
    // A plain item that both sides made into an object has no keys to start from.
    const base = isObject(versions.ours) && isObject(versions.theirs) && !isObject(versions.base) ? {} : versions.base;
    const merged = mergeValue(context, { path, rule: place.rule }, { ...versions, base });
    return merged === undefined ? [] : [merged];
  });
}
