import { fieldOf, isObject, withFields } from './codec/json.js';
import { isEmpty } from './equality.js';
import { indexItems } from './fields/lists.js';
import type { TableDefinition } from './table.js';
import type { Json, JsonRecord } from './types.js';

/** Sets the value at a conflict's path. An empty value removes it. */
export function setField(table: TableDefinition, record: JsonRecord, path: readonly string[], value: Json): JsonRecord {
  const setAt = (
    current: Json | undefined,
    [key, ...rest]: readonly string[],
    rule: string,
    isItem: boolean,
  ): Json | undefined => {
    if (key === undefined) return isEmpty(value) ? undefined : value;
    const listRule = isItem ? undefined : table.fields.get(rule);
    if (typeof listRule === 'object' && 'keyedBy' in listRule) {
      const items: Map<string, Json | undefined> = indexItems(Array.isArray(current) ? current : [], listRule.keyedBy);
      // A field of an item that has gone since has nowhere to go.
      if (items.has(key) || rest.length === 0) items.set(key, setAt(items.get(key), rest, rule, true));
      return [...items.values()].filter((item) => item !== undefined);
    }
    const object = isObject(current) ? current : {};
    return withFields(object, {
      [key]: setAt(fieldOf(object, key), rest, rule === '' ? key : `${rule}.${key}`, false),
    });
  };
  return setAt(record, path, '', false) as JsonRecord;
}
