// The program that `start.ts` runs in the background, as dist/cli/upkeep.cjs. Its argument is the ledger's branch.
import { constants, setPriority } from 'node:os';
import { unlessCode } from '../../../merge/error.js';
import { findRepository } from '../../git/repository.js';
import { runDueUpkeep } from './run.js';

// It may have a lower priority already, and no right to raise it.
unlessCode(['ERR_SYSTEM_ERROR'], () => setPriority(constants.priority.PRIORITY_BELOW_NORMAL));
runDueUpkeep(findRepository(process.cwd()), process.argv[2] ?? '');
