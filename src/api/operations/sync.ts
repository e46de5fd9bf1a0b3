import { STRATEGIES } from '../../../merge/types.js';
import type { SyncOptions, SyncReport, SyncStatus } from '../../../sync/exchange/types.js';
import { RECOVERY_MODES, type RecoveryMode } from '../../../sync/guards/types.js';
import type { PurgeOptions, PurgeResult } from '../../../sync/recovery/purge/types.js';
import type { RecoveryPlan, RecoveryResult } from '../../../sync/recovery/types.js';
import { checkedRemote } from '../../project/remote.js';
import type { Kinds } from '../kinds.js';
import { operation, reading } from '../operation.js';

const syncFields = (is: Kinds) => ({
  remote: is.optionalText,
  push: is.optionalFlag,
  message: is.optionalText,
  withAuthors: is.optionalFlag,
  strategy: is.optional(is.choice(STRATEGIES)),
});

const recordSummary = (is: Kinds) => ({
  table: is.text,
  id: is.text,
  title: is.text,
  change: is.choice(['added', 'modified', 'deleted']),
});

/** @internal */
export const SYNC_OPERATIONS = {
  sync: operation({
    writes: 'remote',
    input: (is) => ({
      ...syncFields(is),
      dryRun: is.optionalFlag,
      squash: is.optionalFlag,
      allowSecrets: is.optionalFlag,
      massDeletion: is.optional(is.choice(['allow', 'keep-records'])),
    }),
    settings: ({ strategy }) => ({ 'conflict.strategy': strategy }),
    run: async (project, input, { context: { onProgress, signal } }) =>
      (await import('../../project/sync.js')).syncProject(project, { ...input, onProgress, signal }),
  }),
  'sync.withMain': operation({
    writes: 'remote',
    run: async (project, _, { context: { signal } }) =>
      (await import('../../project/sync-with-main.js')).syncWithMain(project, { signal }),
  }),
  'sync.watch': operation({
    writes: 'remote',
    input: (is) => ({ ...syncFields(is), interval: is.optionalCount }),
    settings: ({ strategy }) => ({ 'conflict.strategy': strategy }),
    run: async (project, input, { context }) =>
      (await import('../../project/watch.js')).watchProject(project, input, context),
  }),
  'sync.status': reading({
    input: (is) => ({ offline: is.optionalFlag, remote: is.optionalText }),
    run: async (project, input) => (await import('../../project/sync-status.js')).statusOf(project, input),
  }),
  'recovery.plan': reading({
    method: ['...'],
    input: (is) => ({ remote: is.optionalText }),
    run: async (project, { remote }) =>
      (await import('../../../sync/recovery/recover.js')).planRecovery(project.ledger, checkedRemote(project, remote)),
  }),
  'recovery.run': operation({
    method: ['mode', '...'],
    writes: 'remote',
    input: (is) => ({
      mode: is.choice([...RECOVERY_MODES, 'undo']),
      remote: is.optionalText,
      confirmed: is.optionalFlag,
      squash: is.optionalFlag,
      agreedDrops: is.optional(is.list(is.object(recordSummary(is)))),
    }),
    run: async (project, { mode, ...consent }) =>
      (await import('../../project/recover.js')).recoverProject(project, mode, consent),
  }),
  purge: operation({
    writes: 'remote',
    input: (is) => ({
      text: is.optionalText,
      found: is.optionalFlag,
      dryRun: is.optionalFlag,
      confirmed: is.optionalFlag,
    }),
    run: async (project, input, { context: { onProgress } }) =>
      (await import('../../project/purge.js')).purgeProject(project, { ...input, onProgress }),
  }),
};

export interface RecoveryApi {
  plan(options?: { remote?: string }): Promise<RecoveryPlan>;
  /** A way out that drops records needs `confirmed`. */
  run(
    mode: RecoveryMode | 'undo',
    options?: { confirmed?: boolean; remote?: string; squash?: boolean },
  ): Promise<RecoveryResult>;
}

export interface SyncApi {
  sync(options?: SyncOptions): Promise<SyncReport>;
  /** Replaces a text with `[purged]` in the whole history, here and on the remotes. It needs `confirmed`. */
  purge(options: PurgeOptions): Promise<PurgeResult>;
  status(options?: { offline?: boolean; remote?: string }): Promise<SyncStatus>;
}
