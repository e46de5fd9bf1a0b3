// One bad byte spoils a pack for `git gc` and `git fsck`, though most of its objects can still be read.
import { join } from 'node:path';
import type { Repository } from '../repository.js';
import { git } from '../runner.js';
import { ObjectGraph } from './object-graph.js';
import { withoutLazyFetch } from './scratch-repository.js';

const TIME_LIMIT = 3_600_000;

export function areReadable(repo: Repository, oids: readonly string[]): boolean {
  return oids.length === 0 || withoutLazyFetch(repo, (reader) => canPack(reader, oids));
}

/** Git stops at the first object that it can't read, so the list is halved until each of those stands alone. */
export function listReadable(repo: Repository, oids: readonly string[]): string[] {
  return withoutLazyFetch(repo, (reader) => {
    const sift = (some: readonly string[]): readonly string[] => {
      if (some.length === 0 || canPack(reader, some)) return some;
      const half = some.length >> 1;
      return half === 0 ? [] : [...sift(some.slice(0, half)), ...sift(some.slice(half))];
    };
    return [...sift([...new ObjectGraph(repo, reader).walk(oids, 'blob').present.keys()])];
  });
}

/** When git writes a pack to a file, it checks each object that it copies, and needs none of them in memory. */
function canPack(scratch: Repository, oids: readonly string[]): boolean {
  const args = ['pack-objects', '--quiet', '--window=1', '--delta-base-offset', join(scratch.gitDir, 'trial')];
  const options = { input: `${oids.join('\n')}\n`, allow: [128], timeLimit: TIME_LIMIT };
  return git(scratch, args, { ...options, config: ['core.multiPackIndex=false'] }).status === 0;
}
