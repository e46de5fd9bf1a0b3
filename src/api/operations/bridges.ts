import { BRIDGE_NAMES } from '../../config/bridges.js';
import { operation } from '../operation.js';

export const BRIDGES_OPERATIONS = {
  'bridges.sync': operation({
    summary: 'Exchange issues with a hosted tracker',
    writes: 'remote',
    input: (is) => ({
      bridge: is.choice(BRIDGE_NAMES),
      pull: is.optionalFlag,
      push: is.optionalFlag,
      dryRun: is.optionalFlag,
      prefer: is.optional(is.choice(['local', 'service'])),
      yes: is.optionalFlag,
      full: is.optionalFlag,
    }),
    run: async (project, { bridge, ...options }, { context: { onProgress, signal } }) =>
      (await import('../../bridges/engine/sync.js')).syncBridge(project, bridge, { ...options, onProgress, signal }),
  }),
  'bridges.status': operation({
    summary: 'Say what is linked to a service, and what waits to be sent',
    writes: false,
    input: (is) => ({ bridge: is.choice(BRIDGE_NAMES) }),
    run: async (project, { bridge }) => (await import('../../bridges/engine/linking.js')).bridgeStatus(project, bridge),
  }),
  'bridges.link': operation({
    summary: 'Link an issue to one that a service already has',
    writes: 'ledger',
    input: (is) => ({ bridge: is.choice(BRIDGE_NAMES), id: is.text, ref: is.text }),
    run: async (project, { bridge, id, ref }) =>
      (await import('../../bridges/engine/linking.js')).linkIssue(project, bridge, id, ref),
  }),
  'bridges.unlink': operation({
    summary: 'Stop syncing an issue with its twin in a service',
    writes: 'ledger',
    input: (is) => ({ bridge: is.choice(BRIDGE_NAMES), id: is.text }),
    run: async (project, { bridge, id }) =>
      (await import('../../bridges/engine/linking.js')).unlinkIssue(project, bridge, id),
  }),
};
