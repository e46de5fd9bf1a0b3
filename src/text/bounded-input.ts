import { FILE_TOO_LARGE, limitError, MAX_FILE_BYTES, MAX_LINE_BYTES } from '../../merge/codec/limits.js';

export interface Limit {
  bytes: number;
  reason: string;
}

export const FILE_LIMIT: Limit = { bytes: MAX_FILE_BYTES, reason: FILE_TOO_LARGE };
/** For one field's value, which must fit on its record's line. */
export const TEXT_LIMIT: Limit = { bytes: MAX_LINE_BYTES, reason: 'the text is over the limit of 16 MiB' };

/** Collects a user's bytes, and refuses them at the limit, so that an endless source is not read to its end. */
export class BoundedInput {
  #buffer = Buffer.alloc(0);
  #size = 0;

  constructor(
    readonly name: string,
    readonly limit: Limit,
  ) {}

  get bytes(): Buffer {
    return this.#buffer.subarray(0, this.#size);
  }

  /** Makes room for that many bytes in all. */
  expect(size: number): void {
    if (size > this.limit.bytes) throw limitError(this.name, this.limit.reason);
    if (size <= this.#buffer.length) return;
    const larger = Buffer.allocUnsafe(Math.min(Math.max(size, 2 * this.#buffer.length), this.limit.bytes));
    this.bytes.copy(larger);
    this.#buffer = larger;
  }

  add(piece: Buffer): void {
    this.expect(this.#size + piece.length);
    this.#size += piece.copy(this.#buffer, this.#size);
  }
}
