import { operation, reading, standalone } from '../operation.js';

/** @internal */
export const BOARD_OPERATIONS = {
  'board.cards': reading({
    run: async (project) => (await import('../../issues/views/board/live.js')).boardOf(project),
  }),
  'board.version': reading({
    run: async (project) => (await import('../../issues/views/board/live.js')).versionOf(project),
  }),
  'board.sync': reading({
    run: async (project) => (await import('../../issues/views/board/sync-state.js')).syncStateOf(project),
  }),
  'board.activity': reading({
    input: (is) => ({ id: is.optionalText, author: is.optionalText, limit: is.optionalCount }),
    run: async (project, input) => (await import('../../issues/views/board/live.js')).activityOf(project, input),
  }),
  'board.plan': reading({
    run: async (project) => (await import('../../issues/views/plan/read.js')).readPlan(project),
  }),
  'board.epics': reading({
    input: (is) => ({ ids: is.texts, asOf: is.optionalText }),
    run: async (project, { ids, asOf }) =>
      (await import('../../issues/views/plan/read.js')).readEpics(project, ids, asOf),
  }),
  'board.claim': operation({
    writes: 'remote',
    input: (is) => ({ id: is.text, hold: is.optionalText }),
    run: async (project, seen) => (await import('../../issues/write/seen-holder.js')).claimAsSeen(project, seen),
  }),
  'board.release': operation({
    writes: 'remote',
    input: (is) => ({ id: is.text, hold: is.optionalText }),
    run: async (project, seen) => (await import('../../issues/write/seen-holder.js')).releaseAsSeen(project, seen),
  }),
  'board.close': operation({
    writes: 'records',
    input: (is) => ({ id: is.text, hold: is.optionalText, reason: is.optionalText }),
    run: async (project, seen) => (await import('../../issues/write/seen-holder.js')).closeAsSeen(project, seen),
  }),
  'board.withdraw': operation({
    writes: 'remote',
    input: (is) => ({ id: is.text, hold: is.optionalText }),
    async run(project, seen) {
      await (await import('../../issues/write/seen-holder.js')).checkNewestHolder(project, seen);
      return (await import('../../team/review.js')).withdrawIssue(project, seen.id);
    },
  }),
  'board.snapshot': reading({
    run: async (project) => (await import('../../issues/views/board/snapshot.js')).snapshotOf(project),
  }),
  'board.remoteSnapshot': standalone({
    writes: false,
    input: (is) => ({ url: is.text, token: is.optionalText }),
    async run(scope, { url, token }) {
      const branch = (await scope.settings(undefined)).values['sync.branch'];
      const tree = await (await import('../remote/tree.js')).readRemoteTree({ url, token, branch }, scope.notify);
      const name = /([^/@]+?)(?:\.git)?\/*$/.exec(url)?.[1] ?? branch;
      return (await import('../../issues/views/board/snapshot.js')).snapshotAt({ tree, externals: new Map() }, name);
    },
  }),
};
