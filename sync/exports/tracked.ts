import { MAX_FILE_BYTES } from '../../merge/codec/limits.js';
import { type Entry, findBlobs } from '../git/objects.js';
import type { Repository } from '../git/repository.js';

/** What git tracks at each path on this code branch: the staged version, then the committed one if it differs. */
export function trackedVersions(repo: Repository, paths: readonly string[]): Map<string, Entry[]> {
  const found =
    paths.length > 0
      ? findBlobs(
          repo,
          paths.flatMap((path) => [`:0:${path}`, `HEAD:${path}`]),
        )
      : [];
  return new Map(
    paths.map((path, index) => {
      const [staged, committed] = found.slice(2 * index, 2 * index + 2);
      const versions = [staged, committed?.oid === staged?.oid ? undefined : committed];
      return [path, versions.flatMap((entry) => (entry && entry.size <= MAX_FILE_BYTES ? entry : []))];
    }),
  );
}

/** The paths that are in git's index. */
export function trackedPaths(repo: Repository, paths: readonly string[]): string[] {
  const found =
    paths.length > 0
      ? findBlobs(
          repo,
          paths.flatMap((path) => [`:0:${path}`, `:2:${path}`]),
        )
      : [];
  return paths.filter((_, index) => found[2 * index] ?? found[2 * index + 1]);
}
