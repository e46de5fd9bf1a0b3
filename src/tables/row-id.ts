import { randomBytes } from 'node:crypto';

/** Random, since two clones that count would give one number to different rows. The prefix keeps it from looking like one. */
export function newRowId(): string {
  return `r-${randomBytes(8).toString('hex')}`;
}
