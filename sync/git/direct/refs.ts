import { appendFileSync, closeSync, fsyncSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasCode } from '../../../merge/error.js';
import { readText, removeFile, renameFile, statOf } from '../../disk/files.js';
import { gitTime } from '../commits.js';
import type { Repository } from '../repository.js';
import { mayAccessDirectly } from './access.js';
import { setMode } from './loose-object.js';

export interface RefMove {
  ref: string;
  to: string;
  /** The move is refused unless the ref is here. */
  from: string | undefined;
}

interface LockedRef extends RefMove {
  file: string;
  from: string;
}

/**
 * Moves refs that have files of their own, by git's protocol: each is locked by creating `NAME.lock`, which then takes
 * its place. Returns false, with nothing changed, if one is locked, packed, new, or not where it should be.
 */
export function moveRefsDirectly(repo: Repository, moves: readonly RefMove[], reason: string): boolean {
  if (!mayAccessDirectly(repo)) return false;
  const held = new Set<string>();
  try {
    const locked: LockedRef[] = [];
    for (const move of moves) {
      const ref = lockRef(repo, move, held);
      if (!ref) return false;
      locked.push(ref);
    }
    for (const ref of locked) addToLog(repo, ref, reason);
    for (const { file } of locked) {
      renameFile(`${file}.lock`, file);
      held.delete(`${file}.lock`);
    }
    return true;
  } finally {
    for (const lock of held) removeFile(lock);
  }
}

function lockRef(repo: Repository, move: RefMove, held: Set<string>): LockedRef | undefined {
  const file = join(repo.commonDir, move.ref);
  const [stat, lock] = [statOf(file), `${file}.lock`];
  const descriptor = stat?.isFile() ? createUnlessPresent(lock) : undefined;
  if (!stat || descriptor === undefined) return undefined;
  held.add(lock);
  try {
    const from = /^([0-9a-f]{40,64})\n$/.exec(readText(file) ?? '')?.[1];
    if (from === undefined || (move.from ?? from) !== from) return undefined;
    writeFileSync(descriptor, `${move.to}\n`);
    setMode(lock, Number(stat.mode) & 0o777);
    fsyncSync(descriptor);
    return { ...move, file, from };
  } finally {
    closeSync(descriptor);
  }
}

function createUnlessPresent(path: string): number | undefined {
  try {
    return openSync(path, 'wx');
  } catch (error) {
    // `git pack-refs` removes the folder of the last ref that it packs.
    if (hasCode(error, 'EEXIST', 'ENOENT')) return undefined;
    throw error;
  }
}

/** Git decided whether the ref has a log when it made the ref. */
function addToLog({ commonDir }: Repository, { ref, from, to }: LockedRef, reason: string): void {
  const log = join(commonDir, ref.startsWith('refs/') ? `logs/${ref}` : ref.replace(/HEAD$/, 'logs/HEAD'));
  if (from === to || !statOf(log)) return;
  appendFileSync(
    log,
    `${from} ${to} sl <sl@localhost> ${gitTime(new Date())}\t${reason.replace(/\s+/g, ' ').trim()}\n`,
  );
}
