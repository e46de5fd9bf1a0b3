// The files in git's object folder. Git writes them. We only remove a pack, which git has no command for.
import { join } from 'node:path';
import { hexDigest } from '../../merge/hash.js';
import { listFolder, readBytes, readText, removeFile, statOf, writeFile } from '../disk/files.js';
import { isStillRunning } from '../disk/processes.js';
import type { Repository } from './repository.js';
import { gitText } from './runner.js';

export interface Pack {
  /** Such as `pack-1a2b…`, with no extension. */
  name: string;
  /** Worked out from the size of its index. */
  objectCount: number;
  /** A partial clone may lack objects that this pack refers to. */
  isPromisor: boolean;
}

export const PACKING_TIME_LIMIT = 3_600_000;

// The pack goes first. Without it git passes over the rest, and Windows refuses to remove one that is being read.
const PACK_FILES = ['pack', 'idx', 'rev', 'promisor'];
const RARE_PACK_FILES = ['bitmap', 'mtimes'];
const INDEX_HEADER_BYTES = 1032;
// An id, a checksum and an offset.
const INDEX_ENTRY_BYTES = { sha1: 28, sha256: 40 };

/** The packs that nothing else depends on. A `.keep`, a bitmap or a multi-pack index leaves a pack to git. */
export function listFreePacks(repo: Repository): Pack[] {
  const folder = packFolder(repo);
  const files = listFolder(folder);
  const layers = listFolder(join(folder, 'multi-pack-index.d')).map((layer) => `multi-pack-index.d/${layer}`);
  const multiPackIndexes = ['multi-pack-index', ...layers].flatMap((file) => readBytes(join(folder, file)) ?? []);
  const names = files.flatMap((file) => /^(pack-[0-9a-f]+)\.pack$/.exec(file)?.[1] ?? []);
  return names.flatMap((name) => {
    const own = files.filter((file) => file.startsWith(`${name}.`)).map((file) => file.slice(name.length + 1));
    const index = statOf(packFile(repo, name, 'idx'));
    const isHeld = own.some((kind) => !PACK_FILES.includes(kind)) || multiPackIndexes.some((all) => all.includes(name));
    if (!index || isHeld) return [];
    const trailer = 2 * (INDEX_ENTRY_BYTES[repo.hashAlgorithm] - 8);
    const objectCount = (Number(index.size) - INDEX_HEADER_BYTES - trailer) / INDEX_ENTRY_BYTES[repo.hashAlgorithm];
    return { name, objectCount, isPromisor: own.includes('promisor') };
  });
}

/** The names of the packs that have a file of this kind, such as `idx`. */
export function listPacks(repo: Repository, kind: string): string[] {
  return listFolder(packFolder(repo)).flatMap((file) =>
    /^(?:pack|loose)-/.test(file) && file.endsWith(`.${kind}`) ? file.slice(0, -kind.length - 1) : [],
  );
}

/** `undefined` if the user's git has just removed the pack. */
export function objectsIn(repo: Repository, name: string): string[] | undefined {
  const input = readBytes(packFile(repo, name, 'idx'));
  if (!input) return undefined;
  const listing = gitText(repo, ['show-index', `--object-format=${repo.hashAlgorithm}`], { input });
  return listing.split('\n').flatMap((line) => line.split(' ')[1] ?? []);
}

/** Without the temporary files that git leaves among them. */
export function listLooseObjects(repo: Repository): string[] {
  const folder = join(repo.commonDir, 'objects');
  return listFolder(folder)
    .filter((start) => /^[0-9a-f]{2}$/.test(start))
    .flatMap((start) => listFolder(join(folder, start)).map((rest) => start + rest))
    .filter((name) => /^[0-9a-f]+$/.test(name));
}

export function looseObjectPath(repo: Repository, oid: string): string {
  return join(repo.commonDir, 'objects', oid.slice(0, 2), oid.slice(2));
}

export function packFile(repo: Repository, name: string, kind: string): string {
  return join(packFolder(repo), `${name}.${kind}`);
}

export function hasPackFile(repo: Repository, name: string, kind: string): boolean {
  return statOf(packFile(repo, name, kind)) !== undefined;
}

export function packPaths(repo: Repository, name: string): string[] {
  return PACK_FILES.map((kind) => packFile(repo, name, kind));
}

/** The index, its bitmaps, and the folder of its layers. */
export function multiPackIndexPaths(repo: Repository): string[] {
  const folder = packFolder(repo);
  return listFolder(folder).flatMap((name) => (name.startsWith('multi-pack-index') ? join(folder, name) : []));
}

/** Packs objects, which are given with their paths. Returns the names: `pack.packSizeLimit` can make it several. */
export function writePacks(
  repo: Repository,
  objects: readonly (readonly [oid: string, path: string])[],
  { keepsDeltas, isPromisor }: { keepsDeltas: boolean; isPromisor: boolean },
): string[] {
  const flags = ['--quiet', '--non-empty', '--delta-base-offset', '--threads=1', '--window=10', '--depth=50'];
  const reuse = keepsDeltas ? [] : ['--no-reuse-object'];
  // Git pairs files by the last 16 characters of their paths, and every spec's path ends in `/issues.jsonl`.
  const names = new Map([...new Set(objects.map(([, path]) => path))].map((path) => [path, hexDigest('sha1', path)]));
  // If the clone is deleted meanwhile, git makes its folders again to put the pack in. From inside them, it can't.
  const inside = { ...repo, root: join(repo.commonDir, 'objects') };
  const written = gitText(inside, ['pack-objects', ...flags, '--window-memory=256m', ...reuse, 'pack/pack'], {
    input: objects.map(([oid, path]) => `${oid} ${names.get(path)}\n`).join(''),
    env: { GIT_DIR: repo.commonDir, GIT_WORK_TREE: '.', GIT_OBJECT_DIRECTORY: '.' },
    timeLimit: PACKING_TIME_LIMIT,
  });
  const packs = written.split('\n').flatMap((hash) => (hash === '' ? [] : `pack-${hash}`));
  // The mark is an empty file, which `git repack` carries over in the same way.
  if (isPromisor) for (const name of packs) writeFile(packFile(repo, name, 'promisor'), '');
  return packs;
}

export function removePack(repo: Repository, name: string): void {
  for (const kind of [...PACK_FILES, ...RARE_PACK_FILES]) removeFile(packFile(repo, name, kind));
}

/** `git gc` lists the packs when it starts, and fails if one is gone later. */
export function isGitRepacking({ commonDir }: Repository): boolean {
  const [gc, maintenance] = [join(commonDir, 'gc.pid'), join(commonDir, 'objects', 'maintenance.lock')];
  const timeOf = (path: string): number => Number(statOf(path)?.mtimeMs ?? 0);
  return (
    isStillRunning(Number.parseInt(readText(gc) ?? '', 10), timeOf(gc)) ||
    Date.now() - timeOf(maintenance) < PACKING_TIME_LIMIT
  );
}

function packFolder({ commonDir }: Repository): string {
  return join(commonDir, 'objects', 'pack');
}
