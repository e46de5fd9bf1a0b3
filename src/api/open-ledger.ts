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

/** Each method only names its arguments for the operation. */
function libraryOn(run: Run): Omit<SpecLedger, 'transaction'> {
  return {
    issues: {
      create: (issue) => run('issues.create', { ...issue }),
      get: (id, options) => run('issues.get', { ...options, id }),
      update: (id, update) => run('issues.update', { ...update, id }),
      save: (id, edit) => run('issues.save', { ...edit, id }),
      close: (ids, options) => run('issues.close', { ...options, ids }),
      finish: (ids, options) => run('issues.finish', { ...options, ids }),
      describe: (ids, options) => run('issues.describe', { ...options, ids }),
      updateAll: (ids, changes) => run('issues.updateAll', { ...changes, ids }),
      comment: (id, text) => run('issues.comment', { id, text }),
      editComment: (id, comment, text) => run('issues.editComment', { id, comment, text }),
      deleteComment: (id, comment) => run('issues.deleteComment', { id, comment }),
      release: (ids) => run('issues.release', { ids }),
      defer: (ids, options) => run('issues.defer', { ...options, ids }),
      undefer: (ids) => run('issues.undefer', { ids }),
      reopen: (ids) => run('issues.reopen', { ids }),
      delete: (ids) => run('issues.delete', { ids }),
      link: (from, type, to) => run('issues.link', { from, type, to }),
      unlink: (from, type, to) => run('issues.unlink', { from, type, to }),
      claim: (id, filter) => run('issues.claim', { ...filter, id }),
      list: (filter) => run('issues.list', { ...filter }),
      ready: (filter) => run('issues.ready', { ...filter }),
      blocked: (filter) => run('issues.blocked', { ...filter }),
      search: (words, filter) => run('issues.search', { ...filter, words }),
      duplicates: (filter) => run('issues.duplicates', { ...filter }),
      children: (id, options) => run('issues.children', { ...options, id }),
      tree: (id, options) => run('issues.tree', { ...options, id }),
      forest: (options) => run('issues.forest', { ...options }),
      similar: (title, options) => run('issues.similar', { ...options, title }),
      page: (request) => run('issues.page', { ...request }),
      overview: (options) => run('issues.overview', { ...options }),
      stats: (filter) => run('issues.stats', { ...filter }),
      cycles: () => run('issues.cycles', {}),
      import: (records, options) => run('issues.import', { ...options, records }),
      importCsv: (text, options) => run('issues.importCsv', { ...options, text }),
      migrate: (options) => run('issues.migrate', { ...options }),
      repair: () => run('issues.repair', {}),
    },
    tables: {
      list: () => run('tables.list', {}),
      rows: (table, options) => run('tables.rows', { ...options, table }),
      get: (table, id, options) => run('tables.get', { ...options, table, id }),
      put: (table, records) => run('tables.put', { table, records }),
      delete: (table, ids) => run('tables.delete', { table, ids }),
      schema: (options) => run('tables.schema', { ...options }),
      define: (table, rules) => run('tables.define', { ...rules, table }),
    },
    memory: {
      add: (learnings, options) => run('memory.add', { ...options, learnings }),
      list: (filter) => run('memory.list', { ...filter }),
      search: (words, filter) => run('memory.search', { ...filter, words }),
      remember: (content, options) => run('memory.remember', { ...options, content }),
      promote: (id) => run('memory.promote', { id }),
      demote: (id) => run('memory.demote', { id }),
      supersede: (oldId, newId) => run('memory.supersede', { oldId, newId }),
      delete: (ids) => run('memory.delete', { ids }),
      pull: () => run('memory.pull', {}),
      push: (options) => run('memory.push', { ...options }),
      schema: async () => (await run('memory.schema', {})).sql,
      context: async (options) => (await run('memory.context', { ...options })).text,
    },
    sessions: {
      add: (session, options) => run('sessions.add', { ...session, ...options }),
      list: (filter) => run('sessions.list', { ...filter }),
      get: (id) => run('sessions.get', { id }),
      tag: (id, tags) => run('sessions.tag', { ...tags, id }),
    },
    formulas: {
      list: () => run('formulas.list', {}),
      pour: (name, options) => run('formulas.pour', { ...options, name }),
      gates: (options) => run('formulas.gates', { ...options }),
      approve: (id) => run('formulas.approve', { id }),
    },
    history: {
      log: (options) => run('history.log', { ...options }),
      diff: (from, to) => run('history.diff', { from, to }),
      changes: (since) => run('history.changes', { since }),
      blame: (id) => run('history.blame', { id }),
      restore: (ids, options) => run('history.restore', { ...options, ids }),
      revert: (revision) => run('history.revert', { revision }),
      tag: (name, revision) => run('history.tag', { name, revision }),
      tags: () => run('history.tags', {}),
    },
    conflicts: {
      list: (options) => run('conflicts.list', { ...options }),
      resolve: (ids, choice, options) => run('conflicts.resolve', { ...options, ids, choice }),
    },
    branches: {
      list: (options) => run('branches.list', { ...options }),
      create: (name, options) => run('branches.create', { ...options, name }),
      switch: (name) => run('branches.switch', { name }),
      diff: (name) => run('branches.diff', { name }),
      merge: (name, options) => run('branches.merge', { ...options, name }),
      delete: (name, options) => run('branches.delete', { ...options, name }),
    },
    config: {
      get: (key, options) => run('config.get', { ...options, key }),
      set: async (key, value, options) =>
        (await run('config.set', { ...options, key, value: value as string })).setting,
      unset: async (key, options) => (await run('config.unset', { ...options, key })).removed,
      list: (options) => run('config.list', { ...options }),
    },
    bridges: {
      sync(bridge, options) {
        const { onProgress, signal, ...input } = options ?? {};
        return run('bridges.sync', { ...input, bridge }, { onProgress, signal });
      },
      status: (bridge) => run('bridges.status', { bridge }),
      link: (bridge, id, ref) => run('bridges.link', { bridge, id, ref }),
      unlink: (bridge, id) => run('bridges.unlink', { bridge, id }),
    },
    recovery: {
      plan: (options) => run('recovery.plan', { ...options }),
      run: (mode, options) => run('recovery.run', { ...options, mode }),
    },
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
    sql: (query, options) => run('sql', { ...options, query }),
    doctor: (options) => run('doctor', { ...options }),
    uninstall: (options) => run('uninstall', { ...options }),
    batch: (steps) => run('batch', { steps }),
  };
}

function warnProcess({ level, message }: Notice): void {
  if (level === 'warning') process.emitWarning(escapeBlock(message), 'LedgerWarning');
}
