import { resolve } from 'node:path';
import { toLedgerError } from '../../merge/error.js';
import type { Notice } from '../../sync/records/types.js';
import { escapeBlock } from '../text/escape.js';
import { ownName } from '../config/beads-keys.js';
import { isKnownKey, unknownKeyError } from '../config/validate.js';
import { call } from './call.js';
import { unknownKey } from './check-input.js';
import type { OpenOptions, SpecLedger } from './library-types.js';
import { Scope } from '../project/scope.js';
import { methodsOf } from './methods.js';
import { inTransaction, refuseBesideTransaction, type Run } from './transaction.js';

const OPEN_OPTIONS = ['cwd', 'actor', 'settings', 'onNotice'];

/** Opens the ledger of the repository around `cwd`. It needs no `init`, and there is nothing to close. */
export async function openLedger({
  cwd = '.',
  actor,
  settings,
  onNotice = warnProcess,
  ...others
}: OpenOptions = {}): Promise<SpecLedger> {
  const [stray] = Object.keys(others);
  if (stray !== undefined) throw unknownKey('openLedger', stray, OPEN_OPTIONS);
  const straySetting = Object.keys(settings ?? {}).find((key) => !isKnownKey(ownName(key)));
  if (straySetting !== undefined) throw unknownKeyError(straySetting);
  const context = { cwd: resolve(cwd), actor, settings: { ...settings }, onNotice };
  try {
    // A wrong folder or setting fails here, not at the first call.
    await new Scope(context).open();
  } catch (error) {
    throw toLedgerError(error);
  }
  const library = libraryOn(async (name, input, extra) => {
    refuseBesideTransaction(context, name);
    return (await call(name, input, { ...context, ...extra })).value;
  });
  return { ...library, transaction: (work) => inTransaction(context, (run) => work(libraryOn(run))) };
}

/** Only a method that differs from its operation in name or result, or that takes a callback, is written out. */
function libraryOn(run: Run): Omit<SpecLedger, 'transaction'> {
  return {
    ...methodsOf('', run),
    issues: methodsOf('issues.', run),
    team: {
      ...methodsOf('team.', run),
      wait(ids, options) {
        const { signal, ...input } = options ?? {};
        return run('team.wait', { ...input, ids }, { signal });
      },
      claimWhenReady(options) {
        const { signal, ...input } = options ?? {};
        return run('team.claimWhenReady', input, { signal });
      },
      work(command, options) {
        const { signal, onJob, ...input } = options ?? {};
        return run('team.work', { ...input, command }, { signal, onJob });
      },
    },
    tables: methodsOf('tables.', run),
    memory: {
      ...methodsOf('memory.', run),
      schema: async () => (await run('memory.schema', {})).sql,
      context: async (options) => (await run('memory.context', { ...options })).text,
    },
    sessions: methodsOf('sessions.', run),
    formulas: methodsOf('formulas.', run),
    history: methodsOf('history.', run),
    conflicts: methodsOf('conflicts.', run),
    branches: methodsOf('branches.', run),
    config: {
      ...methodsOf('config.', run),
      set: async (key, value, options) =>
        (await run('config.set', { ...options, key, value: value as string })).setting,
      unset: async (key, options) => (await run('config.unset', { ...options, key })).removed,
    },
    bridges: {
      ...methodsOf('bridges.', run),
      sync(bridge, options) {
        const { onProgress, signal, ...input } = options ?? {};
        return run('bridges.sync', { ...input, bridge }, { onProgress, signal });
      },
    },
    recovery: methodsOf('recovery.', run),
    sync(options) {
      const { onProgress, signal, ...input } = options ?? {};
      return run('sync', input, { onProgress, signal });
    },
    purge(options) {
      const { onProgress, ...input } = { ...options };
      return run('purge', input, { onProgress });
    },
    status: (options) => run('sync.status', { ...options }),
    home: () => run('status', {}),
    prime: async (options) => (await run('agents.prime', { ...options })).text,
  };
}

function warnProcess({ level, message }: Notice): void {
  if (level === 'warning') process.emitWarning(escapeBlock(message), 'LedgerWarning');
}
