import { fstatSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as Tty from 'node:tty';

/** `node:tty` brings all of `node:net` with it, and a pipe or a file can be told without it. */
export function isTerminal(descriptor: 0 | 1 | 2): boolean {
  return (
    fstatSync(descriptor).isCharacterDevice() &&
    (createRequire(import.meta.url)('node:tty') as typeof Tty).isatty(descriptor)
  );
}
