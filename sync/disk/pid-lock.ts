import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasCode } from '../../merge/error.js';
import { listFolder, removeFile } from './files.js';
import type { Release } from './flock.js';

let serial = 0;

/** For systems without flock(2). Each taker leaves its name, and holds the lock if no living other has. */
export function tryPidLock(folder: string): Release | undefined {
  const name = `${process.pid}-${serial++}`;
  const release = (): void => removeFile(join(folder, name));
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), '');
  const others = listFolder(folder).filter((other) => other !== name);
  const dead = others.filter((other) => !isAlive(Number.parseInt(other, 10)));
  for (const other of dead) removeFile(join(folder, other));
  if (dead.length === others.length) return release;
  release();
  return undefined;
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return hasCode(error, 'EPERM');
  }
}
