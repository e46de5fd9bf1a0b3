import { HOOKS } from '../../../hooks/types.js';
import { noInput, operation, standalone } from '../operation.js';

export const SETUP_OPERATIONS = {
  init: operation({
    summary: "Join the remote's ledger or start one, and install the hooks",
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
    summary: 'Check the worktree, refs, locks, hooks, remote, settings and data',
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
    summary: 'Take the ledger, its hooks and its exports out of this clone',
    writes: 'files',
    input: (is) => ({ confirmed: is.optionalFlag, force: is.optionalFlag }),
    run: async ({ store }, input) => (await import('../../setup/uninstall/uninstall.js')).uninstall(store, input),
  }),
  'hooks.install': operation({
    summary: 'Install the git hooks and the merge driver',
    writes: 'files',
    input: noInput,
    run: async (project, _, scope) => (await import('../../setup/hooks.js')).install(project, scope),
  }),
  'hooks.uninstall': standalone({
    summary: 'Remove the hooks and the merge driver',
    writes: 'files',
    input: noInput,
    run: async (scope) => (await import('../../setup/hooks.js')).uninstall(scope),
  }),
  'hooks.status': operation({
    summary: 'Say which hooks are installed',
    writes: false,
    input: noInput,
    run: async (project, _, scope) => (await import('../../setup/hooks.js')).status(project, scope),
  }),
  'hooks.run': standalone({
    summary: "Do a hook's work, failing only to block a push",
    writes: 'remote',
    input: (is) => ({ hook: is.choice(HOOKS), args: is.texts, stdin: is.text }),
    run: async (scope, { hook, args, stdin }) =>
      (await import('../../project/run-hook.js')).runInProject(scope, hook, args, stdin),
  }),
  'memory.setup': operation({
    summary: 'Install or remove the hook, the command and the skill for Claude Code',
    writes: 'files',
    input: (is) => ({ remove: is.optionalFlag }),
    run: async ({ repo, notify }, input) =>
      (await import('../../setup/agents/setup.js')).setUpMemory({ repo, notify }, input),
  }),
};
