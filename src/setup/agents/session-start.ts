import { toLedgerError } from '../../../merge/error.js';
import { NO_PRIMER, prime, type Primer } from './prime.js';
import { PROGRAM_NAME } from '../../text/program-name.js';
import type { Scope } from '../../project/scope.js';

/** This runs when a session starts, which must not fail because of us. So any failure is only a warning. */
export async function primeIfPossible(scope: Scope, budget: number | undefined): Promise<Primer> {
  try {
    return scope.findRepository() ? await prime(await scope.open(), budget) : NO_PRIMER;
  } catch (error) {
    const message = `The issues can't be read. ${toLedgerError(error).message}`;
    scope.notify({ level: 'warning', message, hint: `Run \`${PROGRAM_NAME} doctor\`.` });
    return NO_PRIMER;
  }
}
