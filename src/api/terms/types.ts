// The types of what operations take and give.
export type { HooksStatus, Program } from '../../../hooks/types.js';
export type { Conflict, Json, JsonObject, Side, Strategy } from '../../../merge/types.js';
export type { AuthoredChange, Refusal, SyncReport, SyncStatus } from '../../../sync/exchange/types.js';
export type { LogEntry, LogOptions, Tag } from '../../../sync/history/types.js';
export type { RepairedFile } from '../../../sync/ledger/types.js';
export type {
  ChangeKind,
  Notice,
  RecordDiff,
  RecordSummary,
  StoredConflict,
  UnseenValues,
} from '../../../sync/records/types.js';
export type { PurgeResult } from '../../../sync/recovery/purge/types.js';
export type { RecoveryPlan, RecoveryResult } from '../../../sync/recovery/types.js';
export type { Settings, SettingScope } from '../../config/types.js';
export type { ConflictReview } from '../../conflicts/conflicts.js';
export type { ResolvedConflict } from '../../conflicts/types.js';
export type { StepDefinition, Variable } from '../../formulas/parse.js';
export type { BriefIssue } from '../../issues/brief.js';
export type { Home } from '../../issues/page-types.js';
export type { IssuePage, PageRequest, PageRow } from '../../issues/page-types.js';
export type { IssueDetails, LinkedIssue } from '../../issues/details-types.js';
export type {
  Cycle,
  DuplicateGroup,
  Issue,
  IssueFields,
  IssueFilter,
  IssueStats,
  IssueUpdate,
} from '../../model/issue-types.js';
export type { Learning, MemoryEntry, MemoryFilter, NewSession } from '../../model/memory-types.js';
export type { TableInfo } from '../../model/table-types.js';
export type { Diagnosis, Finding } from '../../setup/doctor/types.js';
export type { SqlParameter, TableSchema } from '../../sql/types.js';
export type { MigrationChange, MigrationReport } from '../../beads/types.js';
export type { BranchDeletion, BranchMerge, DataBranch } from '../../project/branches/types.js';
