// The program that `start.ts` runs in the background, as dist/cli/upkeep.cjs. Its argument is the ledger's branch.
import { constants, setPriority } from 'node:os';
import { hasCode } from '../../../merge/error.js';
import { findRepository } from '../../git/repository.js';
import { runDueUpkeep } from './run.js';

try {
  setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
} catch (error) {
  // It has a lower one already, and may not raise it.
  if (!hasCode(error, 'ERR_SYSTEM_ERROR')) throw error;
}
runDueUpkeep(findRepository(process.cwd()), process.argv[2] ?? '');
