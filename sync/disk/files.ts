import * as fs from 'node:fs';
import { devNull } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';
import { hasCode, LedgerError, unlessCode } from '../../merge/error.js';
import { pause } from './pause.js';
import { makeFolder, PRIVATE_MODE, share } from './sharing.js';

export const TEMP_SUFFIX = '.sl-tmp';
/** In milliseconds: two writes this close may get the same time, where times have fractions of a second. */
export const CLOCK_TICK = 20;
/** Windows refuses any use of a file that is being deleted, or that a virus scanner has open. */
export const BUSY = ['EPERM', 'EACCES', 'EBUSY'];

const ABSENT = ['ENOENT', 'ENOTDIR', 'EISDIR'];
const BUSY_WAITS = [10, 20, 50, 100, 200, 400];

/** Runs a file operation whose target may not exist. Other failures are real, and are thrown. */
export function ifPresent<T>(operation: () => T): T | undefined {
  return unlessCode(ABSENT, operation);
}

/** For a file that only saves time. On a full or read-only disk the results are the same, and only take longer. */
export function unlessDiskRefuses<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch (error) {
    if (error instanceof Error && 'syscall' in error) return undefined;
    throw error;
  }
}

export function readBytes(path: string): Buffer | undefined {
  return isThere(path) ? ifPresent(() => fs.readFileSync(path)) : undefined;
}

let scratch = Buffer.alloc(0);

/** Reads into memory that the next call reuses. Fresh memory costs more than the reading does. */
export function readBriefly(path: string, size: number): Buffer | undefined {
  if (scratch.length < size) scratch = Buffer.allocUnsafeSlow(2 * size);
  const descriptor = ifPresent(() => fs.openSync(path, 'r'));
  if (descriptor === undefined) return undefined;
  try {
    return ifPresent(() => fs.readSync(descriptor, scratch, 0, size, 0)) === size
      ? scratch.subarray(0, size)
      : undefined;
  } finally {
    fs.closeSync(descriptor);
  }
}

export function readText(path: string): string | undefined {
  return isThere(path) ? ifPresent(() => fs.readFileSync(path, 'utf8')) : undefined;
}

/** A code branch can hold a link to a device that never ends. Sandboxes hide a file under the null device. */
function isThere(path: string): boolean {
  const stat = ifPresent(() => fs.statSync(path, { throwIfNoEntry: false }));
  if (!stat || stat.isDirectory()) return false;
  if (stat.isFile() || (stat.isCharacterDevice() && stat.rdev === fs.statSync(devNull).rdev)) return true;
  throw new LedgerError('FILE_ERROR', `${path} is a device or a pipe, not a file.`, 'Remove it, or the link to it.');
}

export function listFolder(path: string): string[] {
  return ifPresent(() => fs.readdirSync(path).toSorted()) ?? [];
}

export function statOf(path: string): fs.BigIntStats | undefined {
  return ifPresent(() => fs.lstatSync(path, { bigint: true, throwIfNoEntry: false }));
}

/** Of files, and of all that can be read in folders. A small file counts by the blocks that it fills. */
export function bytesOnDisk(paths: readonly string[]): number {
  return paths.reduce((sum, path) => {
    const stat = unlessDiskRefuses(() => statOf(path));
    const names = (stat?.isDirectory() && unlessDiskRefuses(() => listFolder(path))) || [];
    const inside = bytesOnDisk(names.map((name) => join(path, name)));
    return sum + inside + Math.max(Number(stat?.size ?? 0), Number(stat?.blocks ?? 0) * 512);
  }, 0);
}

/** Changes whenever the file does, and when it is copied or replaced. */
export function signatureOf(stat: fs.BigIntStats | undefined): string {
  return stat ? `${stat.size}:${stat.mtimeNs}:${stat.ctimeNs}:${stat.ino}` : 'absent';
}

/** For state that can be worked out again: a damaged file counts as a missing one. */
export function readState<T>(path: string): T | undefined {
  const text = readText(path);
  try {
    return text === undefined ? undefined : (JSON.parse(text) as T);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** State that is a list of strings. */
export function readList(path: string): string[] {
  const list = readState<unknown>(path);
  return Array.isArray(list) ? list.filter((item) => typeof item === 'string' && item !== '') : [];
}

export function addToList(path: string, items: readonly string[]): void {
  if (items.length > 0) replaceFile(path, JSON.stringify([...new Set([...readList(path), ...items])]));
}

/** A large one may come in pieces. */
export type Content = Buffer | string | Iterable<Buffer>;

export function writeContent(descriptor: number, content: Content): void {
  const pieces = typeof content === 'string' || Buffer.isBuffer(content) ? [content] : content;
  for (const piece of pieces) fs.writeFileSync(descriptor, piece);
}

/** Writes in place. The folder must exist. */
export function writeFile(path: string, content: Buffer | string, options?: fs.WriteFileOptions): void {
  fs.writeFileSync(path, content, options);
  share(path);
}

interface ReplaceOptions {
  /** Flush to disk first. Files that can be made again do without. */
  durable?: boolean;
  mode?: number | undefined;
  /** Sets its time a little back, so that a write in the same tick of the clock still changes that time. */
  isBackdated?: boolean;
  /** Asked at the last moment; `false` leaves the file as it is. */
  onlyIf?: () => boolean;
}

/** Readers see the old content or the new, never a part. Returns what was written, for telling it from a later edit. */
export function replaceFile(path: string, content: Content, options: ReplaceOptions = {}): fs.BigIntStats | undefined {
  const temp = path + TEMP_SUFFIX;
  makeFolder(dirname(path));
  removeFile(temp);
  const descriptor = fs.openSync(temp, 'wx', options.mode);
  try {
    writeContent(descriptor, content);
    if (options.mode !== undefined) fs.fchmodSync(descriptor, options.mode);
    if (options.mode !== PRIVATE_MODE) share(temp);
    if (options.isBackdated) backdate(descriptor);
    if (options.durable) fs.fsyncSync(descriptor);
    const written = fs.fstatSync(descriptor, { bigint: true });
    return renameFile(temp, path, options.onlyIf) ? written : undefined;
  } finally {
    fs.closeSync(descriptor);
    removeFile(temp);
  }
}

/** A file system may refuse. The file's time then shows that it is too fresh to be trusted. */
function backdate(descriptor: number): void {
  const { atime, mtimeMs } = fs.fstatSync(descriptor);
  const seconds = (mtimeMs - 2 * CLOCK_TICK) / 1000;
  unlessCode(['EPERM', 'EACCES', 'ENOTSUP', 'ENOSYS'], () => fs.futimesSync(descriptor, atime, seconds));
}

/** `onlyIf` is asked before each try, since an editor may have saved. Returns whether the file was renamed. */
export function renameFile(from: string, to: string, onlyIf?: () => boolean): boolean {
  return retryWhileBusy(() => {
    if (onlyIf?.() === false) return false;
    fs.renameSync(from, to);
    return true;
  });
}

/** Windows refuses to rename or remove a file while an editor or a virus scanner has it open, mostly for a moment. */
export function retryWhileBusy<T>(operation: () => T): T {
  for (const wait of BUSY_WAITS) {
    try {
      return operation();
    } catch (error) {
      if (!hasCode(error, ...BUSY)) throw error;
      pause(wait);
    }
  }
  return operation();
}

export function removeFile(path: string): void {
  if (statOf(path)) ifPresent(() => fs.unlinkSync(path));
}

export function removeTree(path: string): void {
  if (statOf(path)) fs.rmSync(path, { recursive: true, force: true });
}

/** Windows keeps a folder that a process is in, and any system keeps a mount point. */
export function removeIfEmpty(folder: string): void {
  unlessCode(['ENOTEMPTY', 'EEXIST', 'EBUSY'], () => {
    if (statOf(folder)?.isDirectory() && listFolder(folder).length === 0) fs.rmdirSync(folder);
  });
}

/** Whether a link on the way to a path leads out of the folder, or into git's. A code branch can hold such a link. */
export function leavesFolder(root: string, path: string): boolean {
  for (let folder = dirname(join(root, path)); ; folder = dirname(folder)) {
    const real = ifPresent(() => fs.realpathSync.native(folder));
    if (real !== undefined)
      return relative(fs.realpathSync.native(root), real)
        .split(sep)
        .some((part) => part === '..' || part === '.git');
    if (statOf(folder)) return true;
  }
}

export function isReadOnlyError(error: unknown): boolean {
  return hasCode(error, 'EROFS', 'EACCES', 'EPERM');
}
