import { type ErrorCode, LedgerError } from '../../merge/error.js';

const CODES = {
  /** The token is wrong or has expired. */
  unauthorized: 'REMOTE_UNREACHABLE',
  /** The token may not do this. */
  forbidden: 'PUSH_REFUSED',
  /** The service will never take this request as it is. Nothing was changed. */
  refused: 'PUSH_REFUSED',
  'not-found': 'REMOTE_UNREACHABLE',
  'rate-limited': 'REMOTE_UNREACHABLE',
  /** No usable answer came, so a write may or may not have happened. */
  unreachable: 'REMOTE_UNREACHABLE',
} as const satisfies Record<string, ErrorCode>;

export type FailureKind = keyof typeof CODES;

const GO_ON = 'Nothing is lost. Run the command again later, and it goes on from here.';

export class ServiceError extends LedgerError {
  constructor(
    readonly kind: FailureKind,
    message: string,
    hint = GO_ON,
  ) {
    super(CODES[kind], message, hint, { reason: kind });
  }
}

export function isFailure(error: unknown, ...kinds: FailureKind[]): error is ServiceError {
  return error instanceof ServiceError && kinds.includes(error.kind);
}

/** The request's result, or its failure if that is of one of these kinds. */
export function orFailure<T>(request: Promise<T>, ...kinds: FailureKind[]): Promise<T | ServiceError> {
  return request.catch((error: unknown) => {
    if (isFailure(error, ...kinds)) return error;
    throw error;
  });
}

/** The same, for a request whose result doesn't matter. */
export async function failureOf(request: Promise<unknown>, ...kinds: FailureKind[]): Promise<ServiceError | undefined> {
  const result = await orFailure(request, ...kinds);
  return result instanceof ServiceError ? result : undefined;
}
