import type { JsonRecord } from '../../../merge/types.js';
import type { StoredConflict } from '../../../sync/records/types.js';
import type { Issue } from '../../model/issue-types.js';
import type { MemoryEntry, SessionSummary } from '../../model/memory-types.js';

export interface RemoteLedgerOptions {
  /** The repository's HTTP or HTTPS address. */
  url: string;
  /** Default: `specledger-sync`. */
  branch?: string;
  /** Sent as the password when the server asks for one. */
  token?: string;
  /** Default: `x-access-token`. */
  username?: string;
  /** Default: 60,000. */
  timeoutMs?: number;
}

export interface RemoteLedger {
  commit: string;
  issues: Issue[];
  memory: MemoryEntry[];
  sessions: SessionSummary[];
  /** The users' own tables, by name. */
  tables: Record<string, JsonRecord[]>;
  conflicts: StoredConflict[];
  /** Lines that could not be read, each with its file and number. */
  warnings: string[];
}
