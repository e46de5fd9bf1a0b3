// Removes unreachable objects of the ledger at once. `git gc --prune=now` would take the user's too, such as a stash
// that they dropped by mistake, and is not safe beside their other git commands.
import { join } from 'node:path';
import { forEachLine } from '../../merge/codec/decode.js';
import { listFolder, readList, removeFile, removeTree, replaceFile, statOf } from '../disk/files.js';
import { GitConfig } from './config.js';
import { objectsInSoundIndex } from './integrity/object-files.js';
import {
  hasPackFile,
  isGitRepacking,
  listLooseObjects,
  listPacks,
  looseObjectPath,
  multiPackIndexPaths,
  packFile,
  PACKING_TIME_LIMIT,
  removePack,
  writePacks,
} from './packs.js';
import type { Repository } from './repository.js';
import { git, gitText } from './runner.js';

// About 300,000 objects. A larger pack is mostly the user's code, and writing it again is `git gc`'s job.
const LARGEST_INDEX_BYTES = 8 * 2 ** 20;

/** `ownOf` picks the ledger's among unreachable commits. What is in a pack with a `.keep` stays. */
export function removeUnreachable(repo: Repository, ownOf: (commits: readonly string[]) => string[]): void {
  if (new GitConfig(repo).isOn('extensions.preciousobjects') || isGitRepacking(repo)) return;
  const loose = listLooseObjects(repo);
  const packs = listPacks(repo, 'pack').flatMap((name) => {
    const has = (kind: string): boolean => hasPackFile(repo, name, kind);
    const isFree = !has('keep') && Number(statOf(packFile(repo, name, 'idx'))?.size) <= LARGEST_INDEX_BYTES;
    return { name, isPromisor: has('promisor'), objects: (isFree && objectsInSoundIndex(repo, name)) || [] };
  });
  const unreachable = new Set([...loose, ...packs.flatMap(({ objects }) => objects)]);
  walk(repo, ['--all', '--reflog', '--indexed-objects'], [], (oid) => unreachable.delete(oid));
  const commits = commitsAmong(repo, unreachable);
  const own = new Set(ownOf(commits));
  // A kill may have taken the commits that led to the rest.
  const note = join(repo.stateDir, 'removing.json');
  const removable = new Set(readList(note).filter((oid) => unreachable.has(oid)));
  walk(repo, ['--no-walk'], [...own], (oid) => unreachable.has(oid) && removable.add(oid));
  // The user's lost commits may share a file with ours. And a fetch of theirs may have moved a ref by now.
  const others = commits.filter((oid) => !own.has(oid));
  walk(repo, ['--no-walk'], others, (oid) => removable.delete(oid));
  walk(repo, ['--remotes'], [], (oid) => removable.delete(oid));

  replaceFile(note, JSON.stringify([...removable]));
  for (const { name, objects, isPromisor } of packs) {
    const kept = objects.flatMap((oid) => (removable.has(oid) ? [] : [[oid, ''] as const]));
    if (kept.length === objects.length) continue;
    if (kept.length > 0) writePacks(repo, kept, { keepsDeltas: true, isPromisor });
    // It is a cache, which git's own maintenance will write again.
    multiPackIndexPaths(repo).forEach(removeTree);
    removePack(repo, name);
  }
  for (const oid of loose) if (removable.has(oid)) removeFile(looseObjectPath(repo, oid));
  removeFile(note);
}

/** Git's index of commits may list some that are gone, which `git fsck` takes for damage. */
export function refreshCommitGraph(repo: Repository): void {
  if (listFolder(join(repo.commonDir, 'objects', 'info')).some((name) => name.startsWith('commit-graph')))
    git(repo, ['commit-graph', 'write', '--reachable', '--no-progress'], { timeLimit: PACKING_TIME_LIMIT });
}

function walk(repo: Repository, flags: string[], tips: readonly string[], visit: (oid: string) => unknown): void {
  const args = ['rev-list', '--objects', '--no-object-names', '--ignore-missing', '--missing=allow-any', ...flags];
  const input = tips.map((oid) => `${oid}\n`).join('');
  const options = { input, timeLimit: PACKING_TIME_LIMIT, config: ['core.commitGraph=false'] };
  forEachLine(git(repo, [...args, '--stdin'], options).stdout, (line) => void visit(line.toString('latin1')));
}

function commitsAmong(repo: Repository, oids: ReadonlySet<string>): string[] {
  const input = [...oids].map((oid) => `${oid}\n`).join('');
  const lines = gitText(repo, ['cat-file', '--batch-check=%(objecttype) %(objectname)'], { input }).split('\n');
  return lines.flatMap((line) => /^commit (\w+)$/.exec(line)?.[1] ?? []);
}
