import { withSecretsHidden } from '../../config/bridge-keys.js';
import type { Setting, SettingScope } from '../../config/types.js';
import { standalone } from '../operation.js';

const SCOPES = ['local', 'project', 'global'] as const;

/** @internal */
export const CONFIG_OPERATIONS = {
  'config.get': standalone({
    method: ['key', '...'],
    writes: false,
    input: (is) => ({ key: is.text, scope: is.optional(is.choice(SCOPES)) }),
    run: async (scope, input) => (await import('../../setup/settings.js')).get(scope, input.key, input.scope),
  }),
  'config.list': standalone({
    method: ['...'],
    writes: false,
    input: (is) => ({ scope: is.optional(is.choice(SCOPES)) }),
    run: async (scope, input) => (await import('../../setup/settings.js')).list(scope, input.scope),
  }),
  'config.set': standalone({
    writes: 'files',
    input: (is) => ({ key: is.text, value: is.anyAsText, scope: is.optional(is.choice(SCOPES)) }),
    run: async (scope, input) =>
      (await import('../../setup/settings.js')).set(scope, input.key, input.value, input.scope),
  }),
  'config.unset': standalone({
    writes: 'files',
    input: (is) => ({ key: is.text, scope: is.optional(is.choice(SCOPES)) }),
    run: async (scope, input) => (await import('../../setup/settings.js')).unset(scope, input.key, input.scope),
  }),
  'config.values': standalone({
    writes: false,
    run: async (scope) => withSecretsHidden((await scope.settings(scope.findRepository())).values),
  }),
};

/** Without a `scope`, reading gives what is in force, and writing goes to the project's file. */
export interface ConfigApi {
  get(key: string, options?: { scope?: SettingScope }): Promise<Setting>;
  set(
    key: string,
    value: string | number | boolean | Record<string, string>,
    options?: { scope?: SettingScope },
  ): Promise<Setting>;
  /** Whether it was set there. */
  unset(key: string, options?: { scope?: SettingScope }): Promise<boolean>;
  list(options?: { scope?: SettingScope }): Promise<Setting[]>;
}
