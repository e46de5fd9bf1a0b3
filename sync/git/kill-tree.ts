import { spawnSync } from 'node:child_process';
import { hasCode } from '../../merge/error.js';

/**
 * Ends git and the helpers that it started, such as ssh. They share our process group,
 * so that killing `sl` kills them too, which rules out signalling a group here.
 */
export function killTree(root: number): void {
  const listing = spawnSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' }).stdout ?? '';
  const processes = listing.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  const doomed = new Set([root]);
  for (const parent of doomed) {
    for (const [pid, parentPid] of processes) if (pid !== undefined && parentPid === parent) doomed.add(pid);
  }
  for (const pid of doomed) {
    try {
      process.kill(pid, 'SIGTERM');
    } catch (error) {
      if (!hasCode(error, 'ESRCH', 'EPERM')) throw error;
    }
  }
}
