import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const PROGRAM = join(ROOT, 'dist/cli/sl.cjs');
// Every write is flushed, which costs nothing in memory.
export const SCRATCH = fs.realpathSync(canRunIn('/dev/shm') ? '/dev/shm' : tmpdir());

/** Containers often mount it small, or forbid programs there, and hooks are programs. */
function canRunIn(folder) {
  const mounts = fs.existsSync('/proc/mounts') ? fs.readFileSync('/proc/mounts', 'utf8').split('\n') : [];
  const mount = mounts.findLast((line) => line.includes(` ${folder} `));
  if (!mount || mount.includes('noexec')) return false;
  const { bavail, bsize } = fs.statfsSync(folder);
  return bavail * bsize > 4 * 2 ** 30;
}
