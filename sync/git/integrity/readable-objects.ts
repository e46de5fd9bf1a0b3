// One bad byte spoils a pack for `git gc` and `git fsck`, though most of its objects can still be read.
import { join } from 'node:path';
import { removeTree } from '../../disk/files.js';
import { makeFolder } from '../../disk/sharing.js';
import { PACKING_TIME_LIMIT } from '../packs.js';
import type { Repository } from '../repository.js';
import { git, gitFailure } from '../runner.js';
import { ObjectGraph } from './object-graph.js';
import { withoutLazyFetch } from './scratch-repository.js';

export function areReadable(repo: Repository, oids: readonly string[]): boolean {
  return oids.length === 0 || withoutLazyFetch(repo, (scratch) => canPack(scratch, oids));
}

/** Git stops at the first object that it can't read, so the list is halved until each of those stands alone. */
export function listReadable(repo: Repository, scratch: Repository, oids: readonly string[]): string[] {
  const bisect = (some: readonly string[]): readonly string[] => {
    if (some.length === 0 || canPack(scratch, some)) return some;
    const half = some.length >> 1;
    return half === 0 ? [] : [...bisect(some.slice(0, half)), ...bisect(some.slice(half))];
  };
  return [...bisect([...new ObjectGraph(repo, scratch).walk(oids, 'blob').present.keys()])];
}

/** When git writes a pack to a file, it checks each object that it copies, and needs none of them in memory. */
function canPack(scratch: Repository, oids: readonly string[]): boolean {
  const folder = join(scratch.gitDir, 'objects', 'pack');
  makeFolder(folder);
  const args = ['pack-objects', '--quiet', '--window=1', '--delta-base-offset', join(folder, 'trial')];
  const options = { input: `${oids.join('\n')}\n`, allow: [128], timeLimit: PACKING_TIME_LIMIT };
  const result = git(scratch, args, { ...options, config: ['core.multiPackIndex=false'] });
  removeTree(folder);
  const failure = gitFailure(args, result);
  if (failure.code === 'DISK_FULL') throw failure;
  return result.status === 0;
}
