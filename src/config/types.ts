import type { Json, Strategy } from '../../merge/types.js';
import type { BridgeSettings } from './bridge-keys.js';

type Strictness = 'none' | 'warn' | 'error';

export const ORPHAN_HANDLINGS = ['allow', 'skip', 'strict', 'resurrect'] as const;
export type OrphanHandling = (typeof ORPHAN_HANDLINGS)[number];

export interface Settings extends BridgeSettings {
  'sync.branch': string;
  'sync.remote': string | null;
  'sync.mode': 'git-portable' | 'realtime' | 'belt-and-suspenders';
  /** Seconds. */
  'sync.timeout': number;
  'sync.require_confirmation_on_mass_delete': boolean;
  'sync.check-secrets': boolean;
  /** Names or URLs, with commas between them. */
  'federation.remote': string | null;
  'federation.sovereignty': 'T1' | 'T2' | 'T3' | 'T4' | null;
  /** With commas between them. */
  'federation.allowed_hosts': string | null;
  'conflict.strategy': Strategy;
  'no-push': boolean;
  json: boolean;
  actor: string | null;
  'git.author': string | null;
  'git.no-gpg-sign': boolean;
  'auto-commit': 'on' | 'off';
  'export.tracked': 'write' | 'skip';
  /** Git sees new specs' issue files, so that they can be committed with the code. */
  'export.visible': boolean;
  'export.write_manifest': boolean;
  'hooks.strict': boolean;
  /** A span such as `2h`. */
  'claim.lease': string | null;
  /** Where `sl work` makes its worktrees and logs. */
  'work.folder': string | null;
  'default-spec': string;
  'create.require-description': boolean;
  'validation.on-create': Strictness;
  'validation.on-sync': Strictness;
  'import.orphan_handling': OrphanHandling;
  'directory.labels': Record<string, string>;
  external_projects: Record<string, string>;
}

export type SettingScope = 'local' | 'project' | 'global';

export interface Setting {
  key: string;
  value: Json;
  source: 'flag' | 'env' | SettingScope | 'default';
}
