import { LedgerError } from '../../merge/error.js';

/** Bad input whose `details.field` lets a form mark the value at fault. */
export function invalidField(
  field: string,
  message: string,
  hint = 'Correct it and run the command again. Nothing was written.',
): LedgerError {
  return new LedgerError('INVALID_INPUT', message, hint, { field });
}
