const EXIT_CODES = {
  INVALID_INPUT: 1,
  INVALID_SETTING: 1,
  NOT_FOUND: 1,
  AMBIGUOUS: 1,
  RULE_BROKEN: 1,
  CYCLE: 1,
  ALREADY_CLAIMED: 1,
  TIMED_OUT: 1,
  BAD_LINE: 1,
  LIMIT_EXCEEDED: 1,
  BAD_SQL: 1,
  BAD_FORMULA: 1,
  NOT_A_REPOSITORY: 1,
  NOT_A_LEDGER: 1,
  FORMAT_TOO_NEW: 1,
  GIT_MISSING: 1,
  GIT_FAILED: 1,
  LOCKED: 1,
  DISK_FULL: 1,
  FILE_ERROR: 1,
  CONFIRMATION_NEEDED: 1,
  INTERNAL: 1,
  USAGE: 2,
  CONFLICTS_WAITING: 3,
  MASS_DELETION: 4,
  REMOTE_REWRITTEN: 4,
  SECRET_FOUND: 4,
  REMOTE_UNREACHABLE: 5,
  PUSH_REFUSED: 5,
  READ_ONLY_REPOSITORY: 5,
} as const;

export type ErrorCode = keyof typeof EXIT_CODES;

/** The one error type: a stable code, the cause as its message, and what to do next. */
export class LedgerError extends Error {
  override readonly name = 'LedgerError';
  readonly code: ErrorCode;
  readonly hint: string;
  /** Facts for programs, such as the records that a guard stopped at. */
  readonly details: Readonly<Record<string, unknown>>;

  constructor(code: ErrorCode, message: string, hint: string, details: Record<string, unknown> = {}) {
    super(message);
    this.code = code;
    this.hint = hint;
    this.details = details;
  }

  get exitCode(): number {
    return EXIT_CODES[this.code];
  }
}

/** Tests the code of a `LedgerError` or of a system error. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}

/** Runs an operation for which errors with those codes are an answer: `undefined`. Any other is thrown. */
export function unlessCode<T>(codes: readonly string[], operation: () => T): T | undefined {
  try {
    return operation();
  } catch (error) {
    if (hasCode(error, ...codes)) return undefined;
    throw error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toLedgerError(error: unknown): LedgerError {
  if (error instanceof LedgerError) return error;
  const converted = classify(error);
  converted.cause = error;
  return converted;
}

function classify(error: unknown): LedgerError {
  const message = messageOf(error);
  if (hasCode(error, 'ENOSPC', 'EDQUOT', 'EFBIG')) {
    return new LedgerError('DISK_FULL', `The disk is full (${message}).`, 'Free some space, then run `sl sync`.');
  }
  if (error instanceof Error && 'syscall' in error) {
    return new LedgerError('FILE_ERROR', message, 'Check that path and its permissions, then run the command again.');
  }
  const hint = 'Run `sl doctor`. If this happens again, report it with the output under SL_DEBUG=1.';
  return new LedgerError('INTERNAL', `Unexpected failure: ${message}`, hint);
}
