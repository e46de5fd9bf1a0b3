// `core.sharedRepository`: what we create in a git folder gets the permissions that git would give it.
import { chmodSync, lstatSync, mkdirSync, readdirSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';

export interface Sharing {
  bits: number;
  /** The bits replace those that the umask left, and are not added to them. */
  isExact: boolean;
}

/** A file that is written with this mode holds a secret, and is never shared. */
export const PRIVATE_MODE = 0o600;

const GROUP_WRITE = 0o020;
const SET_GROUP_ID = 0o2000;

const sharedFolders = new Map<string, Sharing>();

/** Reads the setting's value as git does. `undefined` leaves permissions to the umask. */
export function parseSharing(value: string): Sharing | undefined {
  if (/^(?:group|true|yes|on|0*1)$/i.test(value)) return { bits: 0o660, isExact: false };
  if (/^(?:all|world|everybody|0*2)$/.test(value)) return { bits: 0o664, isExact: false };
  return /^[0-7]*[67][0-7]{2}$/.test(value) ? { bits: Number.parseInt(value, 8) & 0o666, isExact: true } : undefined;
}

export function setSharing(gitFolder: string, sharing: Sharing | undefined): void {
  if (sharing && process.geteuid) sharedFolders.set(gitFolder + sep, sharing);
  else sharedFolders.delete(gitFolder + sep);
}

export function isShared(path: string): boolean {
  return sharingAt(path) !== undefined;
}

export function isWritableByGroup(path: string): boolean {
  return ((sharingAt(path)?.bits ?? 0) & GROUP_WRITE) !== 0;
}

export function sharedMode({ bits, isExact }: Sharing, mode: number, isFolder: boolean): number {
  // Whoever may read a folder or a program may also enter or run it.
  const wanted = mode & 0o100 ? bits | ((bits & 0o444) >> 2) : bits;
  const shared = (isExact ? mode & ~0o777 : mode) | wanted;
  return isFolder && shared & 0o060 ? shared | SET_GROUP_ID : shared;
}

/** Call it on a file that was just created. In a repository that is not shared it costs nothing. */
export function share(path: string): void {
  const mode = modeToSet(path);
  if (mode !== undefined) chmodSync(path, mode);
}

/** Makes the folder, and those on the way to it. */
export function makeFolder(path: string): void {
  const first = mkdirSync(path, { recursive: true });
  if (first === undefined || !isShared(path)) return;
  for (let folder = path; folder.length >= first.length; folder = dirname(folder)) share(folder);
}

/** For a folder that was filled without this rule. It changes last, so that after a kill the work is done again. */
export function shareTree(folder: string): void {
  if (modeToSet(folder) === undefined) return;
  for (const name of readdirSync(folder)) {
    const path = join(folder, name);
    const stat = lstatSync(path, { throwIfNoEntry: false });
    if (stat?.isDirectory()) shareTree(path);
    else if (stat && (stat.mode & 0o777) !== PRIVATE_MODE) share(path);
  }
  share(folder);
}

function sharingAt(path: string): Sharing | undefined {
  for (const [prefix, sharing] of sharedFolders) if (path.startsWith(prefix)) return sharing;
  return undefined;
}

/** Only its owner may change a file's mode, and a link's would be its target's. */
function modeToSet(path: string): number | undefined {
  const sharing = sharingAt(path);
  const stat = sharing && lstatSync(path, { throwIfNoEntry: false });
  if (!sharing || !stat || stat.isSymbolicLink() || stat.uid !== process.geteuid?.()) return undefined;
  const mode = sharedMode(sharing, stat.mode & 0o7777, stat.isDirectory());
  return mode === (stat.mode & 0o7777) ? undefined : mode;
}
