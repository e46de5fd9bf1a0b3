// The one table of operations. The command line, the library and every other front end are adapters of it.
import { type Operation, standalone } from './operation.js';
import { AGENTS_OPERATIONS } from './operations/agents.js';
import { BRANCHES_OPERATIONS } from './operations/branches.js';
import { BRIDGES_OPERATIONS } from './operations/bridges.js';
import { BOARD_OPERATIONS } from './operations/board.js';
import { CLAIM_OPERATIONS } from './operations/claims.js';
import { CONFIG_OPERATIONS } from './operations/config.js';
import { CONFLICT_OPERATIONS } from './operations/conflicts.js';
import { FORMULA_OPERATIONS } from './operations/formulas.js';
import { HISTORY_OPERATIONS } from './operations/history.js';
import { INBOX_OPERATIONS } from './operations/inbox.js';
import { ISSUE_FILE_OPERATIONS } from './operations/issue-files.js';
import { ISSUE_READ_OPERATIONS } from './operations/issue-reads.js';
import { ISSUE_WRITE_OPERATIONS } from './operations/issue-writes.js';
import { MEMORY_OPERATIONS } from './operations/memory.js';
import { SESSION_OPERATIONS } from './operations/sessions.js';
import { SETUP_OPERATIONS } from './operations/setup.js';
import { SYNC_OPERATIONS } from './operations/sync.js';
import { TABLE_OPERATIONS } from './operations/tables.js';
import { TEAM_OPERATIONS } from './operations/team.js';

const SINGLE_OPERATIONS = {
  ...AGENTS_OPERATIONS,
  ...BRANCHES_OPERATIONS,
  ...BRIDGES_OPERATIONS,
  ...BOARD_OPERATIONS,
  ...CLAIM_OPERATIONS,
  ...CONFIG_OPERATIONS,
  ...CONFLICT_OPERATIONS,
  ...FORMULA_OPERATIONS,
  ...HISTORY_OPERATIONS,
  ...ISSUE_FILE_OPERATIONS,
  ...ISSUE_READ_OPERATIONS,
  ...ISSUE_WRITE_OPERATIONS,
  ...MEMORY_OPERATIONS,
  ...SESSION_OPERATIONS,
  ...SETUP_OPERATIONS,
  ...SYNC_OPERATIONS,
  ...TABLE_OPERATIONS,
  ...TEAM_OPERATIONS,
  ...INBOX_OPERATIONS,
};

const batch = standalone({
  method: ['steps'],
  writes: 'ledger',
  input: (is) => ({ steps: is.list(is.object({ operation: is.text, input: is.record, name: is.optionalText })) }),
  run: async (scope, { steps }) => (await import('./batch.js')).runBatch(scope, SINGLE_OPERATIONS, steps),
});

export const OPERATIONS = { ...SINGLE_OPERATIONS, batch };

export type OperationName = keyof typeof OPERATIONS;
export type InputOf<Name extends OperationName> = Parameters<(typeof OPERATIONS)[Name]['run']>[1];
export type ResultOf<Name extends OperationName> =
  (typeof OPERATIONS)[Name] extends Operation<never, infer Result> ? Result : never;

export function findOperation(name: string): Operation | undefined {
  return Object.hasOwn(OPERATIONS, name) ? OPERATIONS[name as OperationName] : undefined;
}
