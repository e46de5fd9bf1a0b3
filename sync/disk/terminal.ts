import { fstatSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as Tty from 'node:tty';

let background: AbortSignal | undefined;

/**
 * For a server's thread. Nobody reads its reports on the terminal, or would answer a question there.
 * `closing` takes the place of Ctrl-C.
 */
export function enterBackground(closing: AbortSignal): void {
  background = closing;
}

export function isInBackground(): boolean {
  return background !== undefined;
}

/** The caller's own signal, joined with the closing of the server that it runs in. */
export function untilClosing(signal: AbortSignal | undefined): AbortSignal | undefined {
  return background ? AbortSignal.any([background, ...(signal ? [signal] : [])]) : signal;
}

/** `node:tty` brings all of `node:net` with it, and a pipe or a file can be told without it. */
export function isTerminal(descriptor: 0 | 1 | 2): boolean {
  return (
    fstatSync(descriptor).isCharacterDevice() &&
    (createRequire(import.meta.url)('node:tty') as typeof Tty).isatty(descriptor)
  );
}
