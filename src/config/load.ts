// Settings come from the defaults, the user's file, the project's, the clone's, the environment and flags, in that order.
import { homedir } from 'node:os';
import { join } from 'node:path';
import { isObject } from '../../merge/codec/json.js';
import { LedgerError } from '../../merge/error.js';
import type { Json } from '../../merge/types.js';
import type { Repository } from '../../sync/git/repository.js';
import { invalidSetting, orRefusal } from '../text/errors.js';
import { ownName } from './beads-keys.js';
import { isSecretKey } from './bridge-keys.js';
import { DEFAULTS, environmentName, isKey, KEYS, mapKeyOf } from './defaults.js';
import { readSettings } from './shared-copy.js';
import type { Setting, Settings, SettingScope } from './types.js';

export interface LoadedSettings {
  values: Settings;
  /** The keys that something sets, with `custom.*`. */
  explicit: Map<string, Setting>;
  /** Values and files that were refused. */
  errors: LedgerError[];
  unknownKeys: LedgerError[];
}

interface Layer {
  source: Setting['source'];
  origin: (key: string) => string;
  entries: [string, unknown][];
}

export function userFolder(): string {
  return join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'specledger-sync');
}

export function settingsFile(scope: SettingScope, repo: Repository | undefined): string | undefined {
  if (scope === 'global') return join(userFolder(), 'config.yaml');
  return (
    repo && (scope === 'local' ? join(repo.stateDir, 'config.yaml') : join(repo.root, '.specledger', 'config.yaml'))
  );
}

/** Later layers win. With nothing set anywhere, neither the YAML parser nor the validator is loaded. */
export async function loadSettings(
  repo: Repository | undefined,
  flags: Partial<Settings> = {},
  only?: SettingScope,
): Promise<LoadedSettings> {
  const loaded: LoadedSettings = { values: { ...DEFAULTS }, explicit: new Map(), errors: [], unknownKeys: [] };
  const layers: Layer[] = [
    ...(await fileLayers(repo, loaded.errors)),
    {
      source: 'env',
      origin: environmentName,
      entries: KEYS.map((key) => [key, process.env[environmentName(key)] || undefined]),
    },
    { source: 'flag', origin: () => 'a flag', entries: Object.entries(flags) },
  ];
  const given = layers
    .filter(({ source }) => only === undefined || source === only)
    .flatMap(({ entries, ...layer }) =>
      entries
        .filter(([, value]) => value !== undefined && value !== null)
        .map(([key, value]) => ({ key: ownName(key), value, isAlias: ownName(key) !== key, ...layer }))
        // Where a file has both spellings, ours comes last and wins.
        .toSorted((first, second) => Number(second.isAlias) - Number(first.isAlias)),
    );
  if (given.length === 0) return loaded;
  const { isKnownKey, unknownKeyError, validateSetting } = await import('./validate.js');
  for (const entry of given) {
    const mapKey = mapKeyOf(entry.key);
    const [key, raw] = mapKey
      ? [mapKey, { [entry.key.slice(mapKey.length + 1)]: entry.value }]
      : [entry.key, entry.value];
    if (!isKnownKey(key)) loaded.unknownKeys.push(unknownKeyError(key, entry.origin(key)));
    else if (entry.source === 'project' && isSecretKey(key))
      loaded.unknownKeys.push(sharedSecret(key, entry.origin(key)));
    else {
      const checked = (): Json => (isKey(key) ? validateSetting(key, raw, entry.origin(key)) : (raw as Json));
      collecting(loaded.errors, () => apply(loaded, { key, source: entry.source, value: checked() }));
    }
  }
  // A private ledger's plans must not travel in a pull request.
  if (loaded.values['sync.remote'] === 'none' && !loaded.explicit.has('export.tracked'))
    loaded.values['export.tracked'] = 'skip';
  return loaded;
}

function sharedSecret(key: string, file: string): LedgerError {
  const hint = `Remove it with \`sl config unset ${key}\`, and revoke it if it was pushed.`;
  return invalidSetting(`${key} is a secret, so it is ignored in the shared file ${file}.`, hint);
}

function apply({ values, explicit }: LoadedSettings, setting: Setting): void {
  const earlier = explicit.get(setting.key)?.value;
  const value = isObject(earlier) && isObject(setting.value) ? { ...earlier, ...setting.value } : setting.value;
  explicit.set(setting.key, { key: setting.key, value, source: setting.source });
  if (isKey(setting.key)) Object.assign(values, { [setting.key]: value });
}

async function fileLayers(repo: Repository | undefined, errors: LedgerError[]): Promise<Layer[]> {
  const files = (['global', 'project', 'local'] as const).flatMap((source) => {
    const name = settingsFile(source, repo);
    const bytes = name === undefined ? undefined : readSettings(name);
    return name !== undefined && bytes ? { source, name, bytes } : [];
  });
  if (files.length === 0) return [];
  const { flatten, readYaml } = await import('./yaml-file.js');
  return files.map((file) => ({
    source: file.source,
    origin: () => file.name,
    entries: collecting(errors, () => flatten(readYaml(file))) ?? [],
  }));
}

/** `sl config` and `sl doctor` must work on faulty settings, so faults are gathered for the caller to raise. */
function collecting<T>(errors: LedgerError[], step: () => T): T | undefined {
  const result = orRefusal(step);
  if (!(result instanceof LedgerError)) return result;
  errors.push(result);
  return undefined;
}
