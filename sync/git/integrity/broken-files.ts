// An unreadable file doesn't say whose it is. It is the user's if their refs, reflogs or index need anything in it
// that git can't read.
import { readBytes, statOf } from '../../disk/files.js';
import { hasPackFile, listLooseObjects, listPacks, looseObjectPath, packFile } from '../packs.js';
import { type Repository, userGitDirs } from '../repository.js';
import { git } from '../runner.js';
import { hasOnlyBrokenIndex, isBrokenPack, isCorruptLoose, objectsInSoundIndex } from './object-files.js';
import type { ObjectGraph } from './object-graph.js';
import { areReadable } from './readable-objects.js';
import { commitsIn, readReflog } from './reflogs.js';

export interface BrokenFiles {
  /** Object ids. */
  loose: string[];
  /** Names. */
  packs: string[];
}

export interface BrokenFilesByOwner extends Record<'ours' | 'users', BrokenFiles> {
  /** Whether the user needs that object, and the ledger does not. */
  isUsers: (oid: string) => boolean;
}

// Reading each of the user's large files is a job for `git fsck`.
const MOST_FOREIGN_BYTES = 2 ** 20;

export function findBrokenFiles(
  repo: Repository,
  ledger: ObjectGraph,
  userRefs: readonly { ref: string; oid: string }[],
): BrokenFilesByOwner {
  const isSmall = (oid: string): boolean => (statOf(looseObjectPath(repo, oid))?.size ?? 0) <= MOST_FOREIGN_BYTES;
  const loose = listLooseObjects(repo).filter((oid) =>
    ledger.has(oid) ? ledger.lost.has(oid) : isSmall(oid) && isCorruptLoose(repo, oid),
  );
  // Git puts a new pack in place before its index, so that alone is no damage.
  const packs = listPacks(repo, 'pack').filter((name) =>
    hasPackFile(repo, name, 'idx') ? isBrokenPack(repo, name) : ledger.lost.size > 0,
  );
  const isInDoubt = packs.length > 0 || loose.some((oid) => !ledger.has(oid));
  const needs = isInDoubt ? listUserNeeds(repo, ledger, userRefs) : undefined;
  const isUsers = (oid: string): boolean => !ledger.has(oid) && (needs?.has(oid) ?? true);
  const isUsersPack = (name: string): boolean => {
    if (hasOnlyBrokenIndex(repo, name)) return false;
    const objects = objectsInSoundIndex(repo, name);
    if (objects) return !areReadable(repo, objects.filter(isUsers));
    // Git may still read through a broken index, and nothing can be copied safely by it.
    return !needs || [...needs.values()].includes('missing') || mayList(repo, name, [...needs.keys()]);
  };
  const users = { loose: loose.filter(isUsers), packs: packs.filter(isUsersPack) };
  return {
    isUsers,
    users,
    ours: { loose: loose.filter((oid) => !isUsers(oid)), packs: packs.filter((name) => !users.packs.includes(name)) },
  };
}

function mayList(repo: Repository, name: string, oids: readonly string[]): boolean {
  const index = readBytes(packFile(repo, name, 'idx'));
  return index !== undefined && oids.some((oid) => index.includes(oid, 0, 'hex'));
}

/** `undefined` if the user's own history is too damaged to tell. */
function listUserNeeds(
  repo: Repository,
  ledger: ObjectGraph,
  refs: readonly { ref: string; oid: string }[],
): Map<string, 'present' | 'missing'> | undefined {
  const logs = [
    ...refs.flatMap(({ ref }) => (ref.startsWith('refs/') ? readReflog(repo, ref) : [])),
    ...userGitDirs(repo).map((gitDir) => readReflog(repo, 'HEAD', gitDir)),
  ];
  const tips = new Set([...refs.map(({ oid }) => oid), ...logs.flatMap(commitsIn)]);
  const args = ['rev-list', '--objects', '--no-object-names', '--indexed-objects', '--missing=print', '--stdin'];
  const input = [...tips].flatMap((oid) => (ledger.has(oid) ? [] : `${oid}\n`)).join('');
  const { status, stdout } = git(repo, args, { input, allow: [128] });
  if (status !== 0) return undefined;
  const needs = new Map<string, 'present' | 'missing'>();
  for (const [, mark, oid = ''] of stdout.toString().matchAll(/^(\??)(\w+)/gm))
    if (!ledger.has(oid)) needs.set(oid, mark ? 'missing' : 'present');
  return needs;
}
