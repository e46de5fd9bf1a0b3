import { STRATEGIES } from '../../../merge/types.js';
import { RECOVERY_MODES } from '../../../sync/guards/types.js';
import { checkedRemote } from '../../project/remote.js';
import type { Kinds } from '../kinds.js';
import { operation } from '../operation.js';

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

export const SYNC_OPERATIONS = {
  sync: operation({
    summary: "Merge with the remote's ledger, and publish ours",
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
  'sync.watch': operation({
    summary: 'Publish changes as they happen and poll the remote, until the signal',
    writes: 'remote',
    input: (is) => ({ ...syncFields(is), interval: is.optionalCount }),
    settings: ({ strategy }) => ({ 'conflict.strategy': strategy }),
    run: async (project, input, { context }) =>
      (await import('../../project/watch.js')).watchProject(project, input, context),
  }),
  'sync.status': operation({
    summary: 'Say how the ledger stands to the remote',
    writes: false,
    input: (is) => ({ offline: is.optionalFlag, remote: is.optionalText }),
    run: async (project, input) =>
      (await import('../../../sync/exchange/status.js')).syncStatus(
        project.ledger,
        checkedRemote(project, input.remote),
        input,
      ),
  }),
  'recovery.plan': operation({
    summary: 'Explain a rewritten or diverged remote, and the ways out',
    writes: false,
    input: (is) => ({ remote: is.optionalText }),
    run: async (project, { remote }) =>
      (await import('../../../sync/recovery/recover.js')).planRecovery(project.ledger, checkedRemote(project, remote)),
  }),
  'recovery.run': operation({
    summary: 'Take a way out, or undo the last one',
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
    summary: 'Replace a text with [purged] in the whole history, here and on the remotes',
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
