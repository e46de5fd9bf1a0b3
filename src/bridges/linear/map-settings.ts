import { LedgerError } from '../../../merge/error.js';
import type { BridgeSettings } from '../../config/bridge-keys.js';

type MapKey = Extract<keyof BridgeSettings, `linear.${string}_map`>;

interface MapRule<Value> {
  /** Any name is allowed if there is no list. */
  names?: readonly string[];
  /** Each allowed text, and what it means. */
  values: Record<string, Value>;
}

/** A key can't hold a space, so `in_review` stands for "In Review". */
export function plainName(name: string): string {
  return name
    .trim()
    .toLowerCase()
    .replace(/[\s._-]+/g, '_');
}

/** What people set in a map, by plain name. */
export function readMap<Value>(settings: BridgeSettings, key: MapKey, rule: MapRule<Value>): Map<string, Value> {
  const meanings = new Map(Object.entries(rule.values).map(([text, value]) => [plainName(text), value]));
  const entries = Object.entries(settings[key]).map(([name, text]): [string, Value] => {
    const setting = `${key}.${name}`;
    if (rule.names && !rule.names.some((known) => plainName(known) === plainName(name))) {
      const hint = `The names are: ${rule.names.join(', ')}. Run \`sl config unset ${setting}\`.`;
      throw new LedgerError('INVALID_SETTING', `${setting} maps "${name}", which does not exist.`, hint);
    }
    const value = meanings.get(plainName(text));
    if (value !== undefined) return [plainName(name), value];
    const hint = `Run \`sl config set ${setting} VALUE\` with one of: ${Object.keys(rule.values).join(', ')}.`;
    throw new LedgerError('INVALID_SETTING', `${setting} is "${text}", which is not one of its values.`, hint);
  });
  return new Map(entries);
}
