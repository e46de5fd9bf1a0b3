import { type BigIntStats, realpathSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { ifPresent, statOf } from './files.js';

/**
 * Each path with its `stat`. Two paths can be one file, through a linked folder or on a disk that ignores case.
 * The one that stays is the one that is known already, else the one with no link on its way.
 */
export function withoutAliases(
  paths: readonly string[],
  locate: (path: string) => string,
  isKnown: (path: string) => boolean,
): Map<string, BigIntStats | undefined> {
  const stats = new Map(paths.map((path) => [path, statOf(locate(path))]));
  const rank = (path: string): number =>
    2 * Number(isKnown(path)) + Number(join(locate(path)) === realLocation(locate(path)));
  const pathsByInode = new Map<string, string>();
  for (const [path, stat] of stats) {
    // Some file systems have no inode numbers. A hard link becomes a file of its own when it is written.
    if (!stat || stat.ino === 0n) continue;
    const inode = `${stat.dev}:${stat.ino}`;
    const other = pathsByInode.get(inode);
    if (other === undefined || realLocation(locate(other)) !== realLocation(locate(path)))
      pathsByInode.set(inode, path);
    else if (rank(path) <= rank(other)) stats.delete(path);
    else {
      stats.delete(other);
      pathsByInode.set(inode, path);
    }
  }
  return stats;
}

/** Git tracks a file under its real folder, never through a link. */
export function gitPathOf(root: string, path: string): string {
  const parts = relative(root, realLocation(join(root, path))).split(sep);
  return parts[0] === '..' ? path : parts.join('/');
}

function realLocation(file: string): string {
  return join(ifPresent(() => realpathSync.native(dirname(file))) ?? dirname(file), basename(file));
}
