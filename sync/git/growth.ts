// Counts what the ledger adds to git's objects, which decides when they are packed. Each writer appends a line to one
// file, and needs no lock. When that has grown enough it is renamed, and stays as a note until upkeep has dealt with it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  ifPresent,
  listFolder,
  readText,
  removeTree,
  renameFile,
  statOf,
  unlessDiskRefuses,
  writeFile,
} from '../disk/files.js';
import { makeFolder, share } from '../disk/sharing.js';
import type { Repository } from './repository.js';

export interface DueGrowth {
  /** The tips of what was written. */
  commits: string[];
  clear: () => void;
}

const DUE_BYTES = 24 * 2 ** 20;
// Between two runs lie at most 100 commits, however small, and at least 8, however large.
const [LEAST_COMMIT_BYTES, MOST_COMMIT_BYTES] = [DUE_BYTES / 100, DUE_BYTES / 8];
/** What a pack counts for, so that ours stay well under the 50 at which git starts a `git gc` of its own. */
export const PACK_BYTES = DUE_BYTES / 24;

/** What commits count for that each store this much. */
export function weightOf(commits: number, bytesEach: number): number {
  return commits * Math.ceil(Math.min(Math.max(bytesEach, LEAST_COMMIT_BYTES), MOST_COMMIT_BYTES));
}

/** It comes before the commit point, so a failure is left for `hasGrownEnough` to throw. */
export function noteGrowth(repo: Repository, bytes: number, commits: readonly string[] = []): void {
  unlessDiskRefuses(() => {
    makeUpkeepFolder(repo);
    writeFile(growthPath(repo), `${[bytes, ...commits].join(' ')}\n`, { flag: 'a' });
  });
}

export function hasGrownEnough(repo: Repository): boolean {
  makeUpkeepFolder(repo);
  const lines = readFileSync(growthPath(repo), { encoding: 'utf8', flag: 'a+' }).split('\n');
  share(growthPath(repo));
  return lines.reduce((sum, line) => sum + (Number.parseInt(line, 10) || 0), 0) >= DUE_BYTES;
}

/** Leaves a note for upkeep, and starts the count again. */
export function markDue(repo: Repository): void {
  noteGrowth(repo, 0);
  const name = `due-${Date.now()}-${Math.random().toString(36).slice(2)}`;
  ifPresent(() => renameFile(growthPath(repo), join(upkeepFolder(repo), name)));
}

export function dueNotes(repo: Repository): string[] {
  return listFolder(upkeepFolder(repo))
    .filter((name) => name.startsWith('due-'))
    .map((name) => join(upkeepFolder(repo), name));
}

export function readDueGrowth(repo: Repository): DueGrowth {
  const notes = dueNotes(repo);
  const words = [...notes, growthPath(repo)].flatMap((path) => (readText(path) ?? '').split(/\s/));
  const length = repo.hashAlgorithm === 'sha1' ? 40 : 64;
  return {
    commits: words.filter((word) => word.length === length && /^[0-9a-f]+$/.test(word)),
    clear: () => notes.forEach(removeTree),
  };
}

export function upkeepFolder({ stateDir }: Repository): string {
  return join(stateDir, 'upkeep');
}

/** Nobody waits for upkeep, so the clone may be deleted under it. A file that came then would make that fail. */
export function saveUpkeepNote(repo: Repository, name: string, content: string): void {
  if (isStillThere(repo)) ifPresent(() => writeFile(join(upkeepFolder(repo), name), content));
}

export function isStillThere({ commonDir }: Repository): boolean {
  return ['HEAD', 'objects'].every((name) => statOf(join(commonDir, name)));
}

export function makeUpkeepFolder(repo: Repository): void {
  if (statOf(upkeepFolder(repo))?.isFile()) removeTree(upkeepFolder(repo));
  makeFolder(upkeepFolder(repo));
}

function growthPath(repo: Repository): string {
  return join(upkeepFolder(repo), 'growth');
}
