import { join, resolve } from 'node:path';
import {
  readBriefly,
  readBytes,
  readState,
  readText,
  removeFile,
  removeTree,
  renameFile,
  replaceFile,
  signatureOf,
  statOf,
  writeFile,
} from '../disk/files.js';
import { makeFolder, shareTree } from '../disk/sharing.js';
import { encodeIndex } from '../git/index-file.js';
import type { Entry } from '../git/objects.js';
import { readRef } from '../git/refs.js';
import { gitPath, linkedGitDir, type Repository, WORKTREE_NAME } from '../git/repository.js';
import { git } from '../git/runner.js';
import { FORMAT_PATH } from '../records/format.js';
import { HOST_PATH } from '../records/host-file.js';
import type { Tree } from '../records/tree.js';

export const WORKTREE_HEAD = `worktrees/${WORKTREE_NAME}/HEAD`;

const TO_COMMON_DIR = '../..';

/** What the worktree holds. It is written last, so it never claims more than is there. */
interface Manifest {
  branch: string;
  commit: string;
  files: Record<string, Entry & { stat?: string }>;
}

/**
 * The hidden worktree: the tip's tables as plain files, so that reading them needs no git. It is disposable.
 * It shows `main`. Each other data branch has the same files in a folder of its own, which git does not know.
 */
export class Worktree {
  readonly folder: string;
  readonly isKnownToGit: boolean;
  manifest: Manifest | undefined;
  readonly #adminFolder: string;
  readonly #manifestPath: string;
  #pathsByOid = new Map<string, string>();

  constructor(
    readonly repo: Repository,
    dataBranchDir?: string,
  ) {
    this.isKnownToGit = dataBranchDir === undefined;
    this.folder = join(dataBranchDir ?? repo.stateDir, 'worktree');
    this.#adminFolder = worktreeGitDir(repo);
    this.#manifestPath = join(dataBranchDir ?? repo.stateDir, 'worktree.json');
    const manifest = readState<Partial<Manifest> | null>(this.#manifestPath);
    this.#use(manifest?.files && manifest.commit ? (manifest as Manifest) : undefined);
  }

  /** False after the repository was moved or copied, or a power cut emptied one of the pointers. */
  get isAttached(): boolean {
    if (!this.isKnownToGit) return false;
    const target = (link: string): string =>
      resolve(this.#adminFolder, readText(join(this.#adminFolder, link))?.trim() ?? '');
    return (
      linkedGitDir(this.folder) === this.#adminFolder &&
      target('gitdir') === join(this.folder, '.git') &&
      target('commondir') === this.repo.commonDir &&
      this.head !== undefined
    );
  }

  get head(): string | undefined {
    return this.isKnownToGit ? readRef(this.repo, WORKTREE_HEAD) : this.manifest?.commit;
  }

  get entries(): Map<string, Entry> {
    return new Map(Object.entries(this.manifest?.files ?? {}));
  }

  shows(branch: string, commit: string): boolean {
    return this.manifest?.branch === branch && this.manifest.commit === commit && this.#isAt(commit);
  }

  /** The files that something else has changed or removed. */
  damagedPaths(): string[] {
    return Object.entries(this.manifest?.files ?? {}).flatMap(([path, { stat }]) =>
      stat === undefined || this.#isIntact(path) ? [] : path,
    );
  }

  /** Checked after reading, so that a concurrent writer or an outside edit can't pass for the blob. */
  readCopy(oid: string, isBrief: boolean): Buffer | undefined {
    const path = this.#pathsByOid.get(oid);
    if (path === undefined) return undefined;
    const bytes = isBrief
      ? readBriefly(`${this.folder}/${path}`, this.manifest?.files[path]?.size ?? 0)
      : readBytes(`${this.folder}/${path}`);
    return this.#isIntact(path) ? bytes : undefined;
  }

  /** Writes what differs. Only regular files at known paths are written, since the content may be a stranger's. */
  update(branch: string, commit: string, tree: Tree): void {
    const isSound = this.#isAt(commit) && this.damagedPaths().length === 0;
    if (!isSound) this.#rebuild(commit);
    const previous = (isSound && this.manifest?.files) || {};
    const isWanted = (path: string): boolean =>
      (path === FORMAT_PATH || path === HOST_PATH || tree.tableAt(path) !== undefined) &&
      tree.readable(path) !== undefined;
    const stale = new Set(
      [...tree.entries].flatMap(([path, { oid }]) =>
        isWanted(path) && !(previous[path]?.oid === oid && previous[path].stat) ? path : [],
      ),
    );
    tree.preload([...stale]);
    for (const [path, { stat }] of Object.entries(previous))
      if (stat && !isWanted(path)) removeTree(join(this.folder, path));
    const files = [...tree.entries].map(([path, { mode, oid, size }]) => {
      const stat = stale.has(path) ? this.#writeCopy(path, tree.bytes(path) ?? Buffer.alloc(0)) : previous[path]?.stat;
      return [path, { mode, oid, size, stat: isWanted(path) ? stat : undefined }] as const;
    });
    // The index serves people who look in with git.
    const written = files.filter(([, { stat }]) => stat);
    if (this.isKnownToGit) replaceFile(join(this.#adminFolder, 'index'), encodeIndex(this.repo, written));
    this.#use({ branch, commit, files: Object.fromEntries(files) });
    replaceFile(this.#manifestPath, JSON.stringify(this.manifest));
  }

  /** Returns the file's signature. */
  #writeCopy(path: string, bytes: Buffer): string {
    const file = join(this.folder, path);
    // Renaming over a file makes ext4 send the new one to disk at once.
    removeFile(file);
    replaceFile(file, bytes);
    return signatureOf(statOf(file));
  }

  /** Whether git, if it knows this folder, has it at that commit. */
  #isAt(commit: string): boolean {
    return !this.isKnownToGit || (this.isAttached && this.head === commit);
  }

  #use(manifest: Manifest | undefined): void {
    this.manifest = manifest;
    this.#pathsByOid = new Map(
      Object.entries(manifest?.files ?? {}).flatMap(([path, { oid, stat }]) => (stat ? [[oid, path]] : [])),
    );
  }

  #isIntact(path: string): boolean {
    return this.manifest?.files[path]?.stat === signatureOf(statOf(`${this.folder}/${path}`));
  }

  /**
   * Lays out git's files for a linked worktree and renames them into place. `git worktree add` would copy
   * the user's sparse patterns, and when killed it leaves a broken HEAD that stops their `git fetch`.
   */
  #rebuild(commit: string): void {
    if (!this.isKnownToGit) {
      removeTree(this.folder);
      return;
    }
    const staging = join(this.repo.stateDir, WORKTREE_NAME);
    removeTree(staging);
    if (statOf(this.#adminFolder)) renameFile(this.#adminFolder, staging);
    for (const folder of [staging, this.folder]) removeTree(folder);
    if (this.repo.usesReftable) {
      git(this.repo, ['worktree', 'add', '--detach', '--no-checkout', '--force', staging, commit], {
        config: ['core.sparseCheckout=false'],
      });
      git(this.repo, ['worktree', 'move', staging, this.folder]);
      // Git leaves a worktree to the one who added it.
      for (const folder of [this.#adminFolder, this.folder]) shareTree(folder);
      return;
    }
    for (const folder of [staging, this.folder, join(this.repo.commonDir, 'worktrees')]) makeFolder(folder);
    const files = { HEAD: commit, commondir: TO_COMMON_DIR, gitdir: gitPath(join(this.folder, '.git')) };
    for (const [name, content] of Object.entries(files)) writeFile(join(staging, name), `${content}\n`);
    writeFile(join(this.folder, '.git'), `gitdir: ${gitPath(this.#adminFolder)}\n`);
    renameFile(staging, this.#adminFolder);
  }
}

export function worktreeGitDir({ commonDir }: Repository): string {
  return join(commonDir, 'worktrees', WORKTREE_NAME);
}

/** A power cut can empty it, and git then dies in every command that lists the worktrees. */
export function mendCommonDirLink(repo: Repository): void {
  const path = join(worktreeGitDir(repo), 'commondir');
  if (/^\0*$/.test(readText(path) ?? TO_COMMON_DIR)) writeFile(path, `${TO_COMMON_DIR}\n`);
}
