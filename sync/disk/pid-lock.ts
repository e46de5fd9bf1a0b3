import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listFolder, readText, removeFile, statOf } from './files.js';
import type { Release } from './flock.js';
import { isStillRunning } from './processes.js';

/** For systems without flock(2). Each taker leaves its name, and holds the lock if no living other has. */
export function tryPidLock(folder: string): Release | undefined {
  // Threads share a process id, and each would have a counter of its own.
  const name = `${process.pid}-${Math.random().toString().slice(2)}`;
  const release = (): void => removeFile(join(folder, name));
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), String(Date.now()));
  const others = listFolder(folder).filter((other) => other !== name);
  const dead = others.filter((other) => !isStillRunning(Number.parseInt(other, 10), takenAt(join(folder, other))));
  for (const other of dead) removeFile(join(folder, other));
  if (dead.length === others.length) return release;
  release();
  return undefined;
}

/** The taker's own clock comes first, since a file server's may differ. */
function takenAt(path: string): number {
  return Number(readText(path)) || Number(statOf(path)?.mtimeMs ?? Date.now());
}
