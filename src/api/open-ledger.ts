import { resolve } from 'node:path';
import { toLedgerError } from '../../merge/error.js';
import { repairExports } from '../../sync/ledger/repair-exports.js';
import { blame } from '../../sync/history/blame.js';
import { diff } from '../../sync/history/diff.js';
import { log } from '../../sync/history/log.js';
import { restore } from '../../sync/history/restore.js';
import { revert } from '../../sync/history/revert.js';
import { createTag, listTags } from '../../sync/history/tags.js';
import { planRecovery } from '../../sync/recovery/recover.js';
import { syncStatus } from '../../sync/exchange/status.js';
import type { Notice } from '../../sync/records/types.js';
import type { IssuesApi, OpenOptions, SpecLedger } from './library-types.js';
import { readConflicts, resolveConflicts } from '../conflicts/conflicts.js';
import { escapeBlock } from '../text/escape.js';
import { approveGate, listGates } from '../formulas/gates.js';
import { claimIssue } from '../issues/claim.js';
import { closeIssues, reopenIssues } from '../issues/close.js';
import { createIssue } from '../issues/create.js';
import { deleteIssues } from '../issues/delete.js';
import { importIssues } from '../issues/import.js';
import { linkIssues, unlinkIssues } from '../issues/link.js';
import { blockedIssues, listIssues, readyIssues } from '../issues/list.js';
import { migrateFromBeads } from '../issues/migrate.js';
import { cyclesIn, findDuplicates, searchIssues } from '../issues/search.js';
import { showIssue } from '../issues/show.js';
import { issueStats } from '../issues/stats.js';
import { updateIssue } from '../issues/update.js';
import { addLearnings } from '../memory/add.js';
import { memoryContext } from '../memory/context.js';
import { deleteEntries, holdStatus, searchEntries, showEntries, supersedeEntry } from '../memory/entries.js';
import { addSession, listSessions, showSession, tagSession } from '../memory/sessions.js';
import { openProject, type Project } from '../project/project.js';
import { numbered } from '../text/records-input.js';
import { recoverProject } from '../project/recover.js';
import { syncProject } from '../project/sync.js';
import { defineTable, deleteRows, getRow, listTables, putRows, readRows } from '../tables/tables.js';

type Bind = <Args extends unknown[], Result>(
  operation: (project: Project, ...args: Args) => Promise<Result>,
) => (...args: Args) => Promise<Result>;

/** Opens the ledger of the repository around `cwd`. It needs no `init`, and there is nothing to close. */
export async function openLedger({
  cwd = '.',
  actor,
  settings,
  onNotice = warnProcess,
}: OpenOptions = {}): Promise<SpecLedger> {
  const options = { cwd: resolve(cwd), settings: { ...settings, actor: actor ?? settings?.actor }, notify: onNotice };
  // Each call opens the project anew, as a command does: it sees changed settings, and shares no object with the caller.
  const bind: Bind =
    (operation) =>
    async (...args) => {
      try {
        return await operation(await openProject(options), ...args);
      } catch (error) {
        throw toLedgerError(error);
      }
    };
  await bind(async () => undefined)();
  return {
    issues: issuesApi(bind),
    tables: {
      list: bind(listTables),
      rows: bind(readRows),
      get: bind(getRow),
      put: bind((project, table, rows) => putRows(project, table, numbered('rows', rows))),
      delete: bind(deleteRows),
      define: bind(defineTable),
    },
    memory: {
      add: bind(addLearnings),
      list: bind(showEntries),
      search: bind(searchEntries),
      context: bind(async (project, budget) => (await memoryContext(project, budget)).text),
      promote: bind((project, id) => holdStatus(project, id, 'promoted')),
      demote: bind((project, id) => holdStatus(project, id, 'observed')),
      supersede: bind(supersedeEntry),
      delete: bind(deleteEntries),
    },
    sessions: { add: bind(addSession), list: bind(listSessions), get: bind(showSession), tag: bind(tagSession) },
    formulas: {
      list: bind(async (project) => new (await import('../formulas/catalog.js')).Catalog(project).list()),
      pour: bind(async (project, name, how) => (await import('../formulas/pour.js')).pour(project, name, how)),
      gates: bind(listGates),
      approve: bind(approveGate),
    },
    history: {
      log: bind(({ ledger }, filter) => log(ledger, filter)),
      diff: bind(({ ledger }, from, to) => diff(ledger, from, to)),
      blame: bind(({ ledger }, id) => blame(ledger, id)),
      restore: bind((project, ids, how) => project.afterWrite(restore(project.ledger, ids, how?.from))),
      revert: bind((project, revision) => project.afterWrite(revert(project.ledger, revision))),
      tag: bind((project, name, revision) => project.afterWrite(createTag(project.ledger, name, revision))),
      tags: bind(async (project) => listTags(await project.read())),
    },
    conflicts: { list: bind(readConflicts), resolve: bind(resolveConflicts) },
    recovery: {
      plan: bind(({ ledger }) => planRecovery(ledger)),
      run: bind((project, mode, how) => recoverProject(project, mode, { confirmed: how?.confirmed })),
    },
    sync: bind((project, how) =>
      syncProject(how?.strategy ? project.withSettings({ 'conflict.strategy': how.strategy }) : project, how),
    ),
    status: bind(({ ledger }, how) => syncStatus(ledger, how)),
    sql: bind(async (project, query, how) => (await import('../sql/run.js')).runSql(project, query, how)),
    doctor: async (how) => (await import('../setup/doctor/doctor.js')).doctor({ ...options, ...how }),
  };
}

function issuesApi(bind: Bind): IssuesApi {
  return {
    create: bind(createIssue),
    get: bind(showIssue),
    update: bind(updateIssue),
    close: bind(closeIssues),
    reopen: bind(reopenIssues),
    delete: bind(deleteIssues),
    link: bind(linkIssues),
    unlink: bind(unlinkIssues),
    claim: bind(claimIssue),
    list: bind(listIssues),
    ready: bind(readyIssues),
    blocked: bind(blockedIssues),
    search: bind(searchIssues),
    duplicates: bind(findDuplicates),
    stats: bind(issueStats),
    cycles: bind(async (project) => cyclesIn(await project.read())),
    import: bind((project, records, how) => importIssues(project, numbered('records', records), how)),
    migrate: bind(migrateFromBeads),
    repair: bind((project) => project.afterWrite(repairExports(project.ledger, () => true))),
  };
}

function warnProcess({ level, message }: Notice): void {
  if (level === 'warning') process.emitWarning(escapeBlock(message), 'LedgerWarning');
}
