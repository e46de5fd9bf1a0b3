// The library as a whole. The signatures of each group are under its operations, in operations/.
import type { Conflict, JsonObject, JsonRecord, Strategy } from '../../merge/types.js';
import type { Notice } from '../../sync/records/types.js';
import type { Settings } from '../config/types.js';
import type { SqlOptions, SqlResult } from '../sql/types.js';
import type { TeamHome } from '../team/types.js';
import type { BranchesApi } from './operations/branches.js';
import type { BridgesApi } from './operations/bridges.js';
import type { ClaimsApi } from './operations/claims.js';
import type { ConfigApi } from './operations/config.js';
import type { ConflictsApi } from './operations/conflicts.js';
import type { FormulasApi } from './operations/formulas.js';
import type { HistoryApi } from './operations/history.js';
import type { IssueFilesApi } from './operations/issue-files.js';
import type { IssueReadsApi } from './operations/issue-reads.js';
import type { IssueWritesApi } from './operations/issue-writes.js';
import type { MemoryApi } from './operations/memory.js';
import type { SessionsApi } from './operations/sessions.js';
import type { SetupApi } from './operations/setup.js';
import type { RecoveryApi, SyncApi } from './operations/sync.js';
import type { TablesApi } from './operations/tables.js';
import type { TeamApi } from './operations/team.js';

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
export interface SpecLedger extends SyncApi, SetupApi {
  issues: IssueReadsApi & IssueWritesApi & ClaimsApi & IssueFilesApi;
  team: TeamApi;
  tables: TablesApi;
  memory: MemoryApi;
  sessions: SessionsApi;
  formulas: FormulasApi;
  history: HistoryApi;
  bridges: BridgesApi;
  conflicts: ConflictsApi;
  branches: BranchesApi;
  recovery: RecoveryApi;
  config: ConfigApi;
  /** What `sl status` shows: the work, and all that needs attention. */
  home(): Promise<TeamHome>;
  /** What `sl prime` tells an agent, in at most `budget` bytes. */
  prime(options?: { budget?: number }): Promise<string>;
  sql(query: string, options?: SqlOptions): Promise<SqlResult>;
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

export interface BatchStep {
  /** A write, such as `issues.create`. */
  operation: string;
  /** Its arguments by name. Any value may be `{ $idOf: NAME }`, for the id that an earlier step gave. */
  input: JsonObject;
  name?: string;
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
