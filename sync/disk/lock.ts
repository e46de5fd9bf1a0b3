import { constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { LedgerError } from '../../merge/error.js';
import { pause } from './pause.js';
import { awaitFlock, hasFlock, type Release, tryFlock } from './flock.js';
import { tryPidLock } from './pid-lock.js';
import { makeFolder } from './sharing.js';

const CREATE = constants.O_RDWR | constants.O_CREAT;
const NOTHING_HELD: Release = () => undefined;

/** Waits for a lock that a killed holder frees at once. */
export async function acquireLock(path: string, milliseconds: number): Promise<Release> {
  makeFolder(dirname(path));
  return hasFlock()
    ? waitForFlock(path, CREATE, milliseconds)
    : poll(path, milliseconds, async () => tryPidLock(`${path}.d`));
}

/** `undefined` if another process holds it. */
export function tryLock(path: string): Release | undefined {
  return hasFlock() ? tryFlock(path, CREATE) : tryPidLock(`${path}.d`);
}

/** Where nothing can be created, the folder itself serves as the lock. */
export async function acquireFolderLock(folder: string, milliseconds: number): Promise<Release> {
  return hasFlock() ? waitForFlock(folder, constants.O_RDONLY, milliseconds) : NOTHING_HELD;
}

/** Joins another program's flock(2) on a file. It leaves that file behind, so with no file there is no holder. */
export function joinForeignLock(path: string, milliseconds: number): Release | undefined {
  if (!existsSync(path) || !hasFlock()) return NOTHING_HELD;
  for (const deadline = Date.now() + milliseconds; ; pause(25)) {
    const release = tryFlock(path, constants.O_RDONLY);
    if (release || Date.now() >= deadline) return release;
  }
}

export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, signal?.aborted ? 0 : milliseconds);
    signal?.addEventListener('abort', wake);
  });
}

async function waitForFlock(path: string, flags: number, milliseconds: number): Promise<Release> {
  return tryFlock(path, flags) ?? poll(path, milliseconds, (left) => awaitFlock(path, flags, left));
}

async function poll(
  path: string,
  milliseconds: number,
  attempt: (left: number) => Promise<Release | undefined>,
): Promise<Release> {
  const deadline = Date.now() + milliseconds;
  do {
    const release = await attempt(deadline - Date.now());
    if (release) return release;
    await sleep(5 + Math.random() * 30);
  } while (Date.now() < deadline);
  const message = `Another sl process still holds ${path} after ${Math.round(milliseconds / 1000)} s.`;
  throw new LedgerError(
    'LOCKED',
    message,
    'Wait for it, or stop it, then run the command again. Stopping it loses nothing.',
  );
}
