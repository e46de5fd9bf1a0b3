import { BRIDGE_DEFAULTS, BRIDGE_MAP_KEYS } from './bridge-keys.js';
import type { Settings } from './types.js';

export const DEFAULTS: Settings = {
  'sync.branch': 'specledger-sync',
  'sync.remote': null,
  'sync.mode': 'git-portable',
  'sync.timeout': 60,
  'sync.require_confirmation_on_mass_delete': true,
  'sync.check-secrets': true,
  'federation.remote': null,
  'federation.sovereignty': null,
  'federation.allowed_hosts': null,
  'conflict.strategy': 'newest',
  'no-push': false,
  json: false,
  actor: null,
  'git.author': null,
  'git.no-gpg-sign': true,
  'auto-commit': 'on',
  'export.tracked': 'write',
  'export.visible': false,
  'export.write_manifest': false,
  'hooks.strict': false,
  'claim.lease': null,
  'work.folder': null,
  'default-spec': '000-inbox',
  'create.require-description': false,
  'validation.on-create': 'none',
  'validation.on-sync': 'none',
  'import.orphan_handling': 'allow',
  'directory.labels': {},
  external_projects: {},
  ...BRIDGE_DEFAULTS,
};

export const KEYS = Object.keys(DEFAULTS) as (keyof Settings)[];

/** Settings whose values are maps. An entry's name may hold dots, so it is never split. */
export const MAP_KEYS = ['directory.labels', 'external_projects', ...BRIDGE_MAP_KEYS] as const;

export function isKey(key: string): key is keyof Settings {
  return Object.hasOwn(DEFAULTS, key);
}

/** The map that a key such as `directory.labels.apps` is an entry of. */
export function mapKeyOf(key: string): (typeof MAP_KEYS)[number] | undefined {
  return MAP_KEYS.find((prefix) => key.startsWith(`${prefix}.`));
}

export function environmentName(key: string): string {
  return `SL_${key.toUpperCase().replace(/[.-]/g, '_')}`;
}
