import { withSecretsHidden } from '../../config/bridge-keys.js';
import { noInput, standalone } from '../operation.js';

const SCOPES = ['local', 'project', 'global'] as const;

export const CONFIG_OPERATIONS = {
  'config.get': standalone({
    summary: "Get a setting's value and where it comes from",
    writes: false,
    input: (is) => ({ key: is.text, scope: is.optional(is.choice(SCOPES)) }),
    run: async (scope, input) => (await import('../../setup/settings.js')).get(scope, input.key, input.scope),
  }),
  'config.list': standalone({
    summary: 'List the settings, each with where it comes from',
    writes: false,
    input: (is) => ({ scope: is.optional(is.choice(SCOPES)) }),
    run: async (scope, input) => (await import('../../setup/settings.js')).list(scope, input.scope),
  }),
  'config.set': standalone({
    summary: 'Change a setting',
    writes: 'files',
    input: (is) => ({ key: is.text, value: is.anyAsText, scope: is.optional(is.choice(SCOPES)) }),
    run: async (scope, input) =>
      (await import('../../setup/settings.js')).set(scope, input.key, input.value, input.scope),
  }),
  'config.unset': standalone({
    summary: 'Remove a setting from its file',
    writes: 'files',
    input: (is) => ({ key: is.text, scope: is.optional(is.choice(SCOPES)) }),
    run: async (scope, input) => (await import('../../setup/settings.js')).unset(scope, input.key, input.scope),
  }),
  'config.values': standalone({
    summary: 'Get the values in force, leaving out any that are faulty',
    writes: false,
    input: noInput,
    run: async (scope) => withSecretsHidden((await scope.settings(scope.findRepository())).values),
  }),
};
