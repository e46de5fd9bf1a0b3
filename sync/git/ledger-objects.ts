// Finds the ledger's objects among the user's, and packs them. Every object of a pack that is removed is in a new one
// by then, reachable or not, so nothing is ever pruned, and a kill at any moment only leaves some objects there twice.
import { join } from 'node:path';
import { bytesOnDisk, readList, statOf } from '../disk/files.js';
import { GitConfig } from './config.js';
import { saveUpkeepNote, upkeepFolder } from './growth.js';
import {
  hasPackFile,
  isGitRepacking,
  listFreePacks,
  listLooseObjects,
  looseObjectPath,
  objectsIn,
  type Pack,
  packPaths,
  removePack,
  writePacks,
} from './packs.js';
import { ledgerRefPatterns, listRefs } from './ref-listing.js';
import type { Repository } from './repository.js';
import { git, gitText } from './runner.js';

/** The ledger's branch, and commits of it that no ref may reach, such as a claim that lost its race. */
export interface Roots {
  branch: string;
  commits: readonly string[];
}

interface ListedPack extends Pack {
  objects: string[];
}

interface Survey {
  /** The ledger's objects, newest first, each with a path that it has. */
  paths: Map<string, string>;
  loose: string[];
  /** The packs that upkeep made, and those that comparing afresh would not improve. */
  settled: ListedPack[];
  /** Other packs that hold only the ledger's objects, as from a fetch or a replay. */
  fresh: ListedPack[];
}

export function packLedger(repo: Repository, roots: Roots): void {
  for (const name of ownPackNames(repo)) if (!hasPackFile(repo, name, 'pack')) removePack(repo, name);
  const { paths, loose, settled, fresh } = survey(repo, roots);
  const mayRemove = !new GitConfig(repo).isOn('extensions.preciousobjects');
  const replace = (packs: readonly string[], objects: ReadonlySet<string>, keepsDeltas: boolean): string[] => {
    const isPromisor = [...settled, ...fresh].some((pack) => pack.isPromisor);
    const reached = [...paths].filter(([oid]) => objects.has(oid));
    const strays = [...objects].flatMap((oid) => (paths.has(oid) ? [] : [[oid, ''] as const]));
    const names = writePacks(repo, [...reached, ...strays], { keepsDeltas, isPromisor });
    // Writing may have taken long, so it is asked again what may go.
    const free = new Set(mayRemove && !isGitRepacking(repo) ? listFreePacks(repo).map(({ name }) => name) : []);
    const isStored = names.every((name) => free.has(name));
    const replaced = isStored ? packs.filter((name) => free.has(name) && !names.includes(name)) : [];
    // With their names, the next run can finish a removal that was killed.
    saveOwnPackNames(repo, [...names, ...replaced]);
    for (const name of replaced) removePack(repo, name);
    return isStored ? names : [];
  };

  // What is new is compared afresh, since a server pairs the wrong files. What is old keeps its deltas, and costs little.
  const packed = new Set(settled.flatMap(({ objects }) => objects));
  const added = new Set([...loose, ...fresh.flatMap(({ objects }) => objects)].filter((oid) => !packed.has(oid)));
  const all = [...namesOf(settled), ...replace(namesOf(fresh), added, false)];
  if (mayRemove) git(repo, ['prune-packed', '--quiet']);
  if (mayRemove && all.length > 1) replace(all, new Set([...packed, ...added]), true);
}

/** In bytes. `shared` is what lies in packs beside the user's objects. */
export function measureObjects(repo: Repository, roots: Roots): Record<'packed' | 'unpacked' | 'shared', number> {
  const { paths, loose, settled, fresh } = survey(repo, roots);
  const found = new Set([...loose, ...[...settled, ...fresh].flatMap(({ objects }) => objects)]);
  const input = [...paths.keys()].flatMap((oid) => (found.has(oid) ? [] : `${oid}\n`)).join('');
  const sizes = gitText(repo, ['cat-file', '--batch-check=%(objectsize:disk)'], { input }).split('\n');
  const filesOf = (packs: readonly Pack[]): string[] => packs.flatMap(({ name }) => packPaths(repo, name));
  return {
    packed: bytesOnDisk(filesOf(settled)),
    unpacked: bytesOnDisk([...filesOf(fresh), ...loose.map((oid) => looseObjectPath(repo, oid))]),
    shared: sizes.reduce((sum, size) => sum + (Number(size) || 0), 0),
  };
}

function namesOf(packs: readonly Pack[]): string[] {
  return packs.map(({ name }) => name);
}

function survey(repo: Repository, roots: Roots): Survey {
  const paths = listObjects(repo, roots);
  const ownNames = ownPackNames(repo);
  const [settled, fresh]: [ListedPack[], ListedPack[]] = [[], []];
  for (const pack of listFreePacks(repo)) {
    const isOwn = ownNames.includes(pack.name);
    const objects = isOwn || pack.objectCount <= paths.size ? objectsIn(repo, pack.name) : undefined;
    if (!objects || !(isOwn || objects.every((oid) => paths.has(oid)))) continue;
    (isOwn || isRightlyPaired(objects.flatMap((oid) => paths.get(oid) || [])) ? settled : fresh).push({
      ...pack,
      objects,
    });
  }
  return { paths, settled, fresh, loose: listLooseObjects(repo).filter((oid) => paths.has(oid)) };
}

/** Nothing is paired wrongly if each file is there once, as after an import, or all are one, as after a replay. */
function isRightlyPaired(files: readonly string[]): boolean {
  return [1, files.length].includes(new Set(files).size);
}

/** It never walks the code's history, and fetches nothing in a partial clone. Reflogs hold what a replay left behind. */
function listObjects(repo: Repository, { branch, commits }: Roots): Map<string, string> {
  const refs = [...listRefs(repo, ledgerRefPatterns(branch)).keys()].join('\n');
  if (refs === '') return new Map();
  const revList = (flags: string[], input: string): string =>
    gitText(repo, ['rev-list', ...flags, '--ignore-missing', '--missing=allow-any', '--stdin'], { input });
  const earlier = revList(['--walk-reflogs'], `${refs}\n`);
  const tips = [refs, earlier, ...commits].filter(Boolean).join('\n');
  return new Map(
    revList(['--objects'], `${tips}\n`)
      .split('\n')
      .map((line) => {
        const [oid = '', ...path] = line.split(' ');
        return [oid, path.join(' ')];
      }),
  );
}

function ownPackNames(repo: Repository): string[] {
  return readList(join(upkeepFolder(repo), 'packs.json')).filter((name) => /^pack-[0-9a-f]+$/.test(name));
}

function saveOwnPackNames(repo: Repository, added: readonly string[]): void {
  const present = ownPackNames(repo).filter((name) => packPaths(repo, name).some((path) => statOf(path)));
  saveUpkeepNote(repo, 'packs.json', JSON.stringify([...new Set([...present, ...added])]));
}
