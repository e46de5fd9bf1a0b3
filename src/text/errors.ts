// The usual refusals. Each has its cause as the message, and a hint that says what to do next.
import { LedgerError } from '../../merge/error.js';

const CORRECT_IT = 'Correct it and run the command again. Nothing was written.';

export function invalid(message: string, hint = CORRECT_IT): LedgerError {
  return new LedgerError('INVALID_INPUT', message, hint);
}

/** Bad input whose `details.field` lets a form mark the value at fault. */
export function invalidField(field: string, message: string, hint = CORRECT_IT): LedgerError {
  return new LedgerError('INVALID_INPUT', message, hint, { field });
}

/** Reads one field's value, so that any refusal has that `details.field`. */
export function forField<T>(field: string, read: () => T): T {
  const result = orRefusal(read);
  if (result instanceof LedgerError)
    throw new LedgerError(result.code, result.message, result.hint, { ...result.details, field });
  return result;
}

export function invalidSetting(message: string, hint: string): LedgerError {
  return new LedgerError('INVALID_SETTING', message, hint);
}

export function notFound(message: string, hint: string): LedgerError {
  return new LedgerError('NOT_FOUND', message, hint);
}

export function ruleBroken(message: string, hint: string): LedgerError {
  return new LedgerError('RULE_BROKEN', message, hint);
}

export function usageError(message: string, hint: string): LedgerError {
  return new LedgerError('USAGE', message, hint);
}

/** A step's result, or its refusal as a value. Any other error is thrown. */
export function orRefusal<T>(step: () => T): T | LedgerError {
  try {
    return step();
  } catch (error) {
    if (error instanceof LedgerError) return error;
    throw error;
  }
}
