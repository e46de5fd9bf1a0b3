import { HOOKS } from '../../../hooks/types.js';
import type { Diagnosis } from '../../setup/doctor/types.js';
import type { UninstallOptions, UninstallResult } from '../../setup/uninstall/types.js';
import { operation, reading, standalone } from '../operation.js';

/** @internal */
export const SETUP_OPERATIONS = {
  init: operation({
    writes: 'remote',
    input: (is) => ({
      branch: is.optionalText,
      remote: is.optionalText,
      hooks: is.optionalFlag,
      untrack: is.optionalFlag,
    }),
    settings: ({ branch, remote }) => ({ 'sync.branch': branch, 'sync.remote': remote }),
    run: async (project, { branch, remote, hooks = true, untrack = false }, { context }) =>
      (await import('../../setup/init.js')).init(project, {
        remember: { 'sync.branch': branch, 'sync.remote': remote },
        program: hooks ? context.program : undefined,
        untrack,
      }),
  }),
  doctor: standalone({
    method: ['...'],
    writes: 'files',
    input: (is) => ({ fix: is.optionalFlag, offline: is.optionalFlag }),
    async run(scope, { fix, offline }) {
      const { cwd, program, onSettings } = scope.context;
      // The doctor reads the settings itself, and tells nobody.
      if (onSettings) await scope.settings(scope.findRepository());
      const { doctor } = await import('../../setup/doctor/doctor.js');
      return doctor({ fix, offline, cwd, program, settings: scope.flags, notify: scope.notify });
    },
  }),
  uninstall: operation({
    method: ['...'],
    writes: 'files',
    input: (is) => ({ confirmed: is.optionalFlag, force: is.optionalFlag }),
    run: async ({ store }, input) => (await import('../../setup/uninstall/uninstall.js')).uninstall(store, input),
  }),
  'hooks.install': operation({
    writes: 'files',
    run: async (project, _, scope) => (await import('../../setup/hooks.js')).install(project, scope),
  }),
  'hooks.uninstall': standalone({
    writes: 'files',
    run: async (scope) => (await import('../../setup/hooks.js')).uninstall(scope),
  }),
  'hooks.status': reading({
    run: async (project, _, scope) => (await import('../../setup/hooks.js')).status(project, scope),
  }),
  'hooks.run': standalone({
    writes: 'remote',
    input: (is) => ({ hook: is.choice(HOOKS), args: is.texts, stdin: is.text }),
    run: async (scope, { hook, args, stdin }) =>
      (await import('../../project/run-hook.js')).runInProject(scope, hook, args, stdin),
  }),
  'memory.setup': operation({
    writes: 'files',
    input: (is) => ({ remove: is.optionalFlag }),
    run: async (project, input) => (await import('../../setup/agents/setup.js')).setUpMemory(project, input),
  }),
};

export interface SetupApi {
  doctor(options?: { fix?: boolean; offline?: boolean }): Promise<Diagnosis>;
  /** Takes the ledger out of this clone. It needs `confirmed`, and `force` if work is unpublished. */
  uninstall(options?: UninstallOptions): Promise<UninstallResult>;
}
