import { fieldOf, isObject, withFields } from './codec/json.js';
import type { Json, JsonObject } from './types.js';

/** Maps each id at a dotted path. `undefined` drops it. */
export function mapReferences<T extends JsonObject>(
  record: T,
  field: string,
  map: (id: string) => string | undefined,
): T {
  return mapAt(record, field.split('.'), map) as T;
}

export function referencesIn(record: JsonObject, field: string): string[] {
  const ids: string[] = [];
  mapReferences(record, field, (id) => {
    ids.push(id);
    return id;
  });
  return ids;
}

/** Adds an id to a list field, or takes it out. */
export function withLink<T extends JsonObject>(record: T, field: string, id: string, isLinked: boolean): T {
  if (!isLinked) return mapReferences(record, field, (other) => (other === id ? undefined : other));
  const ids = referencesIn(record, field);
  return ids.includes(id) ? record : withFields(record, { [field]: [...ids, id] });
}

/** Puts back a link that an earlier version had. A field that holds one id keeps the one that it has been given since. */
export function withLinkBack<T extends JsonObject>(record: T, field: string, id: string, earlier: JsonObject): T {
  if (Array.isArray(fieldOf(earlier, field))) return withLink(record, field, id, true);
  return fieldOf(record, field) ? record : withFields(record, { [field]: id });
}

function mapAt(value: Json | undefined, path: string[], map: (id: string) => string | undefined): Json | undefined {
  if (Array.isArray(value)) {
    const items = value.map((item) => mapAt(item, path, map));
    if (items.every((item, index) => item === value[index])) return value;
    const kept = items.filter((item) => item !== undefined);
    return kept.length > 0 ? kept : undefined;
  }
  const [key, ...rest] = path;
  if (key === undefined) return typeof value === 'string' && value !== '' ? map(value) : value;
  if (!isObject(value)) return value;
  const mapped = mapAt(fieldOf(value, key), rest, map);
  return mapped === fieldOf(value, key) ? value : withFields(value, { [key]: mapped });
}
