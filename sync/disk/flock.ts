import { spawn, spawnSync } from 'node:child_process';
import { closeSync, constants, openSync } from 'node:fs';
import { unlessCode } from '../../merge/error.js';
import { findProgram, foldersOnPath, SYSTEM_FOLDERS } from './processes.js';
import { share } from './sharing.js';

export type Release = () => void;

const O_EXLOCK = 0x20;
const HAS_EXLOCK = ['darwin', 'freebsd', 'openbsd', 'netbsd'].includes(process.platform);
const HELD_BY_ANOTHER = 1;

export function hasFlock(): boolean {
  return HAS_EXLOCK || flockProgram() !== undefined;
}

/**
 * Takes flock(2), which the kernel frees when its holder dies. Node has no call for it,
 * but a lock that the `flock` program takes on our descriptor stays with us.
 */
export function tryFlock(path: string, flags: number): Release | undefined {
  if (HAS_EXLOCK) return openLocked(path, flags);
  const descriptor = openLockFile(path, flags);
  const { status, error, stderr } = spawnSync(flockProgram() ?? 'flock', ['-n', '3'], {
    stdio: ['ignore', 'ignore', 'pipe', descriptor],
  });
  if (status === 0) return () => closeSync(descriptor);
  closeSync(descriptor);
  if (status === HELD_BY_ANOTHER) return undefined;
  throw error ?? Object.assign(new Error(`Can't lock ${path}: ${String(stderr).trim()}`), { syscall: 'flock' });
}

/** Queues in the kernel where that is possible, so that many waiters cost no processor time. */
export async function awaitFlock(path: string, flags: number, milliseconds: number): Promise<Release | undefined> {
  const program = flockProgram();
  if (HAS_EXLOCK || program === undefined) return tryFlock(path, flags);
  const descriptor = openLockFile(path, flags);
  const child = spawn(program, ['3'], { stdio: ['ignore', 'ignore', 'ignore', descriptor] });
  const timer = setTimeout(() => child.kill('SIGKILL'), milliseconds);
  let status: number | null = null;
  try {
    status = await new Promise<number | null>((resolve, reject) => child.on('exit', resolve).on('error', reject));
  } finally {
    clearTimeout(timer);
    if (status !== 0) closeSync(descriptor);
  }
  return status === 0 ? () => closeSync(descriptor) : undefined;
}

function openLocked(path: string, flags: number): Release | undefined {
  return unlessCode(['EAGAIN', 'EWOULDBLOCK'], () => {
    const descriptor = openLockFile(path, flags | O_EXLOCK | constants.O_NONBLOCK);
    return () => closeSync(descriptor);
  });
}

function openLockFile(path: string, flags: number): number {
  const descriptor = openSync(path, flags);
  try {
    if (flags & constants.O_CREAT) share(path);
    return descriptor;
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}

// The fixed places come first, so that processes with different PATHs agree on the kind of lock.
function flockProgram(): string | undefined {
  return findProgram('flock', [...SYSTEM_FOLDERS, ...foldersOnPath()]);
}
