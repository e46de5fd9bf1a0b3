import { join } from 'node:path';
import { pause, readText, removeFile, statOf } from '../disk/files.js';
import type { Repository } from './repository.js';
import { git, gitText } from './runner.js';

export interface RefUpdate {
  ref: string;
  /** `undefined` deletes the ref. */
  to: string | undefined;
  /** The update fails unless the ref is here; `null` means that it must not exist. */
  from?: string | null;
}

const OID = /^[0-9a-f]{40}(?:[0-9a-f]{24})?$/;
// Git holds a ref's lock for milliseconds. One that stays this long belongs to a killed process.
const STALE_LOCK_AGE = 1000;

/** Reads a ref from its file, so that a read command needs no git process. */
export function readRef(repo: Repository, ref: string): string | undefined {
  if (repo.usesReftable) return gitText(repo, ['rev-parse', '--quiet', '--verify', ref], { allow: [1] }) || undefined;
  const loose = readText(join(repo.commonDir, ref))?.trim();
  if (loose !== undefined) return OID.test(loose) ? loose : undefined;
  const packed = readText(join(repo.commonDir, 'packed-refs')) ?? '';
  const end = packed.indexOf(` ${ref}\n`);
  return end < 0 ? undefined : packed.slice(packed.lastIndexOf('\n', end) + 1, end);
}

/** The ref that a symbolic one such as `HEAD` names. */
export function readSymbolicRef(repo: Repository, gitDir: string, name: string): string | undefined {
  if (repo.usesReftable)
    return gitText(repo, [`--git-dir=${gitDir}`, 'symbolic-ref', '--quiet', name], { allow: [1, 128] }) || undefined;
  return /^ref: (\S+)/.exec(readText(join(gitDir, name)) ?? '')?.[1];
}

export function currentBranch(repo: Repository): string | undefined {
  return readSymbolicRef(repo, repo.gitDir, 'HEAD')?.replace(/^refs\/heads\//, '');
}

/** Git applies them in this order, so a kill can leave only the last ones undone. */
export function updateRefs(repo: Repository, updates: readonly RefUpdate[], reason: string): void {
  if (updates.length === 0) return;
  const commands = updates.map(({ ref, to, from }) => {
    clearForWriting(repo, ref);
    if (to === undefined) return `delete ${ref}\n`;
    return from === null ? `create ${ref} ${to}\n` : `update ${ref} ${to}${from === undefined ? '' : ` ${from}`}\n`;
  });
  if (updates.some(({ to }) => to === undefined)) clearStaleLock(join(repo.commonDir, 'packed-refs.lock'));
  git(repo, ['update-ref', '--no-deref', '-m', `sl: ${reason}`, '--stdin'], { input: commands.join('') });
}

/** Removes what a kill or a power cut leaves in the way of one of our refs. */
export function clearForWriting(repo: Repository, ref: string): void {
  clearStaleLock(`${join(repo.commonDir, ref)}.lock`);
  removeIfEmptied(repo, ref);
}

/** A power cut can leave a ref's file empty, and git then refuses to fetch anything. */
export function removeIfEmptied(repo: Repository, ref: string): void {
  if (statOf(join(repo.commonDir, ref))?.size === 0n) removeFile(join(repo.commonDir, ref));
}

export function clearStaleLock(path: string): void {
  const deadline = Date.now() + STALE_LOCK_AGE;
  for (let lock = statOf(path); lock; lock = statOf(path)) {
    if (Date.now() >= Math.min(deadline, Number(lock.mtimeMs) + STALE_LOCK_AGE)) removeFile(path);
    else pause(20);
  }
}

/** Git's rules for a branch name, which also keep it from being read as an option. */
export function isValidRefName(name: string): boolean {
  return (
    name !== '' &&
    name !== 'HEAD' &&
    !/[\p{Cc} ~^:?*[\\]|\.\.|@\{|^[-/]|[/.]$|\/\/|(?:^|\/)\.|\.lock(?:\/|$)|^@$/u.test(name)
  );
}
