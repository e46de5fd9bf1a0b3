import type { Conflict, JsonObject, JsonRecord, Strategy } from '../../merge/types.js';
import type { Blame, LogEntry, LogOptions, RevertResult, Tag } from '../../sync/history/types.js';
import type { Notice, RecordDiff, RecordSummary, StoredConflict } from '../../sync/records/types.js';
import type { RecoveryMode } from '../../sync/guards/types.js';
import type { PurgeOptions, PurgeResult } from '../../sync/recovery/purge/types.js';
import type { RecoveryPlan, RecoveryResult } from '../../sync/recovery/types.js';
import type { RepairedFile } from '../../sync/ledger/types.js';
import type { SyncOptions, SyncReport, SyncStatus } from '../../sync/exchange/types.js';
import type { ChangesSince } from '../../sync/history/changes-since-types.js';
import type { DescribeOptions, IssueDetails } from '../issues/views/details-types.js';
import type {
  AddedComment,
  ChangedComment,
  CloseOptions,
  FinishedIssues,
  IssueChanges,
  IssueEdit,
  IssueToCreate,
  SavedIssue,
} from '../issues/write/write-types.js';
import type { MigrationOptions, MigrationReport } from '../imports/beads/types.js';
import type { IssueTree, SimilarIssue } from '../issues/query/tree-types.js';
import type { Home, IssuePage, Overview, PageRequest } from '../issues/views/page-types.js';
import type { BridgeLink, BridgeName, BridgeOptions, BridgeReport, BridgeStatus } from '../bridges/types.js';
import type { Setting, Settings, SettingScope } from '../config/types.js';
import type { ConflictChoice, ResolvedConflict } from '../conflicts/types.js';
import type { BranchesApi } from '../project/branches/types.js';
import type { MemoryPull, MirrorReport } from '../bridges/supabase/types.js';
import type { Diagnosis } from '../setup/doctor/types.js';
import type { UninstallOptions, UninstallResult } from '../setup/uninstall/types.js';
import type { FormulaInfo, PourOptions, PourResult } from '../formulas/types.js';
import type { Learning, MemoryEntry, MemoryFilter, NewSession, SessionSummary } from '../model/memory-types.js';
import type { SqlOptions, SqlResult, TableSchema } from '../sql/types.js';
import type { PutResult, TableInfo, TableRules } from '../model/table-types.js';
import type * as Issues from '../model/issue-types.js';

export interface OpenOptions {
  /** Any folder of the checkout. Default: the current one. */
  cwd?: string;
  /** Who is writing. Default: as for the command line. */
  actor?: string;
  /** These win over the environment and the settings files. */
  settings?: Partial<Settings>;
  /** Gets what the command line prints on standard error. Default: warnings become process warnings. */
  onNotice?: (notice: Notice) => void;
}

/** The ledger of one checkout. Each write is one commit, and each failure a `LedgerError`. */
export interface SpecLedger {
  issues: IssuesApi;
  tables: TablesApi;
  memory: MemoryApi;
  sessions: SessionsApi;
  formulas: FormulasApi;
  history: HistoryApi;
  bridges: BridgesApi;
  conflicts: {
    list(options?: { all?: boolean }): Promise<StoredConflict[]>;
    /** All of them or none. A choice that would replace an edit made after the conflict needs `force`. */
    resolve(ids: string[] | 'all', choice: ConflictChoice, options?: { force?: boolean }): Promise<ResolvedConflict[]>;
  };
  branches: BranchesApi;
  config: ConfigApi;
  recovery: {
    plan(options?: { remote?: string }): Promise<RecoveryPlan>;
    /** A way out that drops records needs `confirmed`. */
    run(
      mode: RecoveryMode | 'undo',
      options?: { confirmed?: boolean; remote?: string; squash?: boolean },
    ): Promise<RecoveryResult>;
  };
  sync(options?: SyncOptions): Promise<SyncReport>;
  /** Replaces a text with `[purged]` in the whole history, here and on the remotes. It needs `confirmed`. */
  purge(options: PurgeOptions): Promise<PurgeResult>;
  status(options?: { offline?: boolean; remote?: string }): Promise<SyncStatus>;
  /** What `sl status` shows: the work, and all that needs attention. */
  home(): Promise<Home>;
  /** What `sl prime` tells an agent, in at most `budget` bytes. */
  prime(options?: { budget?: number }): Promise<string>;
  sql(query: string, options?: SqlOptions): Promise<SqlResult>;
  doctor(options?: { fix?: boolean; offline?: boolean }): Promise<Diagnosis>;
  /** Takes the ledger out of this clone. It needs `confirmed`, and `force` if work is unpublished. */
  uninstall(options?: UninstallOptions): Promise<UninstallResult>;
  /** Several writes as one commit, all or nothing. It gives the result of each. */
  batch(steps: BatchStep[]): Promise<unknown[]>;
  /**
   * One commit of all that `work` writes through its argument, or none if it throws.
   * `work` runs again if another process wrote meanwhile, so it must have no other effect.
   */
  transaction<T>(work: (transaction: Transaction) => T | Promise<T>): Promise<T>;
}

/** Its reads see its writes. Claims and repairs are refused, since they can't be taken back. */
export type Transaction = Pick<SpecLedger, 'issues' | 'tables' | 'memory' | 'sessions' | 'formulas' | 'conflicts'>;

/** Without a `scope`, reading gives what is in force, and writing goes to the project's file. */
export interface ConfigApi {
  get(key: string, options?: { scope?: SettingScope }): Promise<Setting>;
  set(
    key: string,
    value: string | number | boolean | Record<string, string>,
    options?: { scope?: SettingScope },
  ): Promise<Setting>;
  /** Whether it was set there. */
  unset(key: string, options?: { scope?: SettingScope }): Promise<boolean>;
  list(options?: { scope?: SettingScope }): Promise<Setting[]>;
}

export interface BatchStep {
  /** A write, such as `issues.create`. */
  operation: string;
  /** Its arguments by name. Any value may be `{ $idOf: NAME }`, for the id that an earlier step gave. */
  input: JsonObject;
  name?: string;
}

export interface BridgesApi {
  /** Syncs the ledger, the service, and the ledger again. */
  sync(bridge: BridgeName, options?: BridgeOptions): Promise<BridgeReport>;
  status(bridge: BridgeName): Promise<BridgeStatus>;
  /** `ref` is the number, key or URL of an issue there. */
  link(bridge: BridgeName, id: string, ref: string): Promise<BridgeLink>;
  unlink(bridge: BridgeName, id: string): Promise<BridgeLink>;
}

export interface IssuesApi {
  create(issue: IssueToCreate): Promise<Issues.Issue>;
  get(id: string, options?: { asOf?: string }): Promise<Issues.Issue>;
  update(id: string, update: IssueChanges): Promise<Issues.Issue>;
  /** Merges with the edits made since `seen`. Where both changed a value, a conflict is stored. */
  save(id: string, edit: IssueEdit): Promise<SavedIssue>;
  close(ids: string[], options?: CloseOptions): Promise<Issues.Issue[]>;
  /** Like `close`, and also gives what became ready. */
  finish(ids: string[], options?: CloseOptions): Promise<FinishedIssues>;
  /** Each issue with its links, comments, progress and conflicts. */
  describe(ids: string[], options?: DescribeOptions): Promise<IssueDetails[]>;
  updateAll(ids: string[], changes: IssueChanges): Promise<Issues.Issue[]>;
  comment(id: string, text: string): Promise<AddedComment>;
  /** After either, the history keeps the old text, and so does a bridged service. */
  editComment(id: string, comment: string, text: string): Promise<ChangedComment>;
  deleteComment(id: string, comment: string): Promise<ChangedComment>;
  /** Makes them open and unassigned, and publishes that if it can. */
  release(ids: string[]): Promise<Issues.Issue[]>;
  /** `until` is a date, or a span such as `2w`. Without it, they wait for `undefer`. */
  defer(ids: string[], options?: { until?: string }): Promise<Issues.Issue[]>;
  undefer(ids: string[]): Promise<Issues.Issue[]>;
  reopen(ids: string[]): Promise<Issues.Issue[]>;
  delete(ids: string[]): Promise<Issues.Issue[]>;
  link(from: string, type: Issues.LinkType, to: string): Promise<Issues.Link>;
  unlink(from: string, type: Issues.LinkType, to: string): Promise<Issues.Link>;
  /** With no id, the best issue that is ready, one's own first. It needs the remote. */
  claim(id?: string, filter?: Issues.IssueFilter): Promise<Issues.Issue>;
  list(filter?: Issues.IssueFilter): Promise<Issues.Issue[]>;
  ready(filter?: Issues.IssueFilter): Promise<Issues.Issue[]>;
  blocked(filter?: Issues.IssueFilter): Promise<Issues.BlockedIssue[]>;
  search(words: string, filter?: Issues.IssueFilter): Promise<Issues.Issue[]>;
  duplicates(filter?: Issues.IssueFilter): Promise<Issues.DuplicateGroup[]>;
  /** By priority, then by id. */
  children(id: string, options?: { asOf?: string }): Promise<Issues.Issue[]>;
  tree(id: string, options?: { asOf?: string }): Promise<IssueTree>;
  /** Every issue, each under its parent. */
  forest(options?: { asOf?: string }): Promise<IssueTree[]>;
  /** The most similar first. `threshold` is from 0 to 1, by default 0.8. */
  similar(title: string, options?: { threshold?: number }): Promise<SimilarIssue[]>;
  /** The first issues of a list as brief records, and how many there are. */
  page(request: PageRequest): Promise<IssuePage>;
  /** The actor's own issues, the first ready ones, and counts. */
  overview(options?: { limit?: number }): Promise<Overview>;
  stats(filter?: Issues.IssueFilter): Promise<Issues.IssueStats>;
  cycles(): Promise<Issues.Cycle[]>;
  import(records: JsonObject[], options?: ImportOptions): Promise<Issues.ImportResult>;
  /** CSV or TSV, as `sl issue import` reads it. */
  importCsv(text: string, options?: CsvOptions): Promise<Issues.ImportResult>;
  migrate(options?: MigrationOptions): Promise<MigrationReport>;
  repair(): Promise<RepairedFile[]>;
}

export interface ImportOptions extends Issues.ImportOptions {
  dryRun?: boolean;
}

export interface CsvOptions extends ImportOptions {
  /** What errors call the text, such as its file's name. */
  name?: string;
  /** From headers to fields, for those that are not recognised. */
  map?: Record<string, string>;
  dateOrder?: 'dmy' | 'mdy';
}

export interface TablesApi {
  list(): Promise<TableInfo[]>;
  rows(table: string, options?: { asOf?: string }): Promise<JsonRecord[]>;
  get(table: string, id: string, options?: { asOf?: string }): Promise<JsonRecord>;
  put(table: string, rows: JsonObject[]): Promise<PutResult>;
  delete(table: string, ids: string[]): Promise<JsonRecord[]>;
  /** The tables and columns that SQL can use. */
  schema(options?: { asOf?: string }): Promise<TableSchema[]>;
  define(table: string, rules: TableRules): Promise<TableInfo>;
}

export interface MemoryApi {
  /** `force` stores text that looks like a credential. */
  add(learnings: Learning[], options?: { force?: boolean }): Promise<MemoryEntry[]>;
  list(filter?: MemoryFilter): Promise<MemoryEntry[]>;
  search(words: string, filter?: MemoryFilter): Promise<MemoryEntry[]>;
  /** Markdown of at most `budget` bytes. */
  context(options?: { budget?: number }): Promise<string>;
  /** Stores one text with no scores, promoted at once. */
  remember(
    content: string,
    options?: { tags?: string[]; scope?: string; session?: string; force?: boolean },
  ): Promise<MemoryEntry>;
  promote(id: string): Promise<MemoryEntry>;
  demote(id: string): Promise<MemoryEntry>;
  supersede(oldId: string, newId: string): Promise<MemoryEntry>;
  delete(ids: string[]): Promise<MemoryEntry[]>;
  /** Fetches teammates' entries, and merges the Supabase mirror if there is one. */
  pull(): Promise<MemoryPull>;
  /** Merges the Supabase mirror, and sends it what it lacks. */
  push(options?: { dryRun?: boolean }): Promise<MirrorReport>;
  /** The SQL for the mirror's table, grants and row security. */
  schema(): Promise<string>;
}

export interface SessionsApi {
  add(session: NewSession, options?: { force?: boolean }): Promise<SessionSummary>;
  list(filter?: { tag?: string; branch?: string; limit?: number }): Promise<SessionSummary[]>;
  get(id: string): Promise<SessionSummary>;
  tag(id: string, tags: { add?: string[]; remove?: string[] }): Promise<SessionSummary>;
}

export interface FormulasApi {
  list(): Promise<FormulaInfo[]>;
  pour(name: string, options?: PourOptions): Promise<PourResult>;
  gates(options?: { all?: boolean; spec?: string }): Promise<Issues.Issue[]>;
  approve(id: string): Promise<Issues.Issue>;
}

/** A revision is a commit, `HEAD~n`, a tag or a date. */
export interface HistoryApi {
  log(options?: LogOptions): Promise<LogEntry[]>;
  /** With no revision, what a sync would publish. */
  diff(from?: string, to?: string): Promise<RecordDiff[]>;
  /** The net changes since a commit that an earlier call gave. With none, every record. */
  changes(since?: string): Promise<ChangesSince>;
  blame(id: string): Promise<Blame>;
  restore(ids: string[], options?: { from?: string }): Promise<RecordSummary[]>;
  revert(revision: string): Promise<RevertResult>;
  tag(name: string, revision?: string): Promise<Tag>;
  tags(): Promise<Tag[]>;
}

export interface MergeJsonlOptions {
  base: string;
  ours: string;
  theirs: string;
  /** Default: `newest`. */
  strategy?: Strategy;
}

export interface MergedJsonl {
  text: string;
  conflicts: Conflict[];
  renamed: { from: string; to: string }[];
  /** Records that lost to a newer one with the same id on their own side. */
  duplicates: JsonRecord[];
}
