import { join } from 'node:path';
import { hasCode, unlessCode } from '../../merge/error.js';
import { BUSY, listFolder, readText, removeFile, retryWhileBusy, statOf, writeFile } from './files.js';
import type { Release } from './flock.js';
import { isStillRunning } from './processes.js';
import { makeFolder } from './sharing.js';

/** For systems without flock(2). Each taker leaves its name, and holds the lock if no living other has. */
export function tryPidLock(folder: string): Release | undefined {
  makeFolder(folder);
  // Asking about a holder can take seconds, so our name is not there meanwhile for others to ask about.
  const dead = retryWhileBusy(() => listFolder(folder));
  if (dead.some((other) => isAlive(folder, other))) return undefined;
  // Threads share a process id, and each would have a counter of its own.
  const name = `${process.pid}-${Math.random().toString().slice(2)}`;
  const release = (): void => withdraw(join(folder, name));
  let isHeld = false;
  try {
    writeFile(join(folder, name), String(Date.now()));
    const names = unlessCode(BUSY, () => listFolder(folder));
    isHeld = names?.every((other) => other === name || dead.includes(other)) === true;
  } finally {
    if (!isHeld) release();
  }
  return isHeld ? release : undefined;
}

/** A dead taker's name is cleared away. */
function isAlive(folder: string, name: string): boolean {
  const path = join(folder, name);
  // The taker's own clock comes first, since a file server's may differ.
  const takenAt = unlessCode(BUSY, () => Number(readText(path)) || Number(statOf(path)?.mtimeMs ?? Date.now()));
  if (isStillRunning(Number.parseInt(name, 10), takenAt ?? Date.now())) return true;
  unlessCode(BUSY, () => removeFile(path));
  return false;
}

function withdraw(path: string): void {
  try {
    retryWhileBusy(() => removeFile(path));
  } catch (error) {
    if (!hasCode(error, ...BUSY)) throw error;
    // A name that is older than its process counts as a dead one's, so it stops nobody while a server runs on.
    writeFile(path, '1');
  }
}
