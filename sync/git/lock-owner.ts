// Git's lock files don't say who made them. This is how we tell one that a killed `sl` left from one of the user's git.
import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { ifPresent, listFolder, readList, readText, removeFile, renameFile, statOf, writeFile } from '../disk/files.js';
import { isOpenInAProcess, isStillRunning } from '../disk/processes.js';
import { makeFolder } from '../disk/sharing.js';
import type { Repository } from './repository.js';

// How long after a note's last sign of life its git may still have taken a lock.
const LATEST_TAKING = 2000;
const SIGNATURE = /^specledger-sync (\d+) (\d+)\n$/;
const LONGEST_SIGNATURE = 64;

let serial = 0;

/** A note that our git is about to take these locks, which were free. It outlasts the git only after a kill. */
export class LockNote {
  constructor(readonly path: string) {}

  static write(repo: Repository, locks: readonly string[]): LockNote {
    const path = join(notesFolder(repo), `${process.pid}-${Date.now()}-${serial++}`);
    makeFolder(notesFolder(repo));
    writeFile(path, JSON.stringify(locks));
    return new LockNote(path);
  }

  /** For a git that may take its lock late, as a fetch does. */
  renew(): void {
    ifPresent(() => utimesSync(this.path, Date.now() / 1000, Date.now() / 1000));
  }

  /** A git that exited has freed its locks. For one that was killed the note stays, under a process id that nobody has. */
  close({ wasKilled }: { wasKilled: boolean }): void {
    if (wasKilled) ifPresent(() => renameFile(this.path, this.path.replace(/\d+(-\d+-\d+)$/, '0$1')));
    else removeFile(this.path);
  }
}

/** The content of a lock that this process takes itself. */
export function lockSignature(): string {
  return `specledger-sync ${process.pid} ${Date.now()}\n`;
}

/** The lock has the signature of an `sl` that is gone, or it appeared just when a killed git of ours was to take it. */
export function isLeftByUs(repo: Repository, lock: string): boolean {
  const stat = statOf(lock);
  if (!stat) return false;
  const signed = stat.size <= LONGEST_SIGNATURE ? SIGNATURE.exec(readText(lock) ?? '') : null;
  if (signed) return !isStillRunning(Number(signed[1]), Number(signed[2]));
  const writtenAt = Number(stat.mtimeMs);
  const isNoted = abandonedNotes(repo).some(
    ({ locks, from, until }) => locks.includes(lock) && writtenAt >= from && writtenAt <= until,
  );
  return isNoted && !isOpenInAProcess(lock);
}

/** Drops the notes whose locks are gone, so that they can't be taken to speak of later ones. */
export function dropStaleNotes(repo: Repository): void {
  for (const { path, locks } of abandonedNotes(repo)) if (!locks.some((lock) => statOf(lock))) removeFile(path);
}

function abandonedNotes(repo: Repository): { path: string; locks: string[]; from: number; until: number }[] {
  return listFolder(notesFolder(repo)).flatMap((name) => {
    const path = join(notesFolder(repo), name);
    const [pid = 0, startedAt = 0] = name.split('-').map(Number);
    const stat = statOf(path);
    if (!stat || isStillRunning(pid, startedAt)) return [];
    const renewedAt = Number(stat.mtimeMs);
    // Files get their times from a coarser clock than ours.
    const from = Math.min(startedAt - 20, renewedAt);
    return { path, locks: readList(path), from, until: renewedAt + LATEST_TAKING };
  });
}

function notesFolder(repo: Repository): string {
  return join(repo.stateDir, 'git-locks');
}
