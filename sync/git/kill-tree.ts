import { spawnSync } from 'node:child_process';
import { hasCode } from '../../merge/error.js';
import { listProcesses, windowsTool } from '../disk/processes.js';

/**
 * Ends git and the helpers that it started, such as ssh. They share our process group,
 * so that killing `sl` kills them too, which rules out signalling a group here.
 */
export function killTree(root: number): void {
  if (process.platform === 'win32') {
    const { status } = spawnSync(windowsTool('taskkill.exe'), ['/T', '/F', '/PID', String(root)], {
      windowsHide: true,
    });
    if (status !== 0) terminate(root);
    return;
  }
  const processes = listProcesses();
  const doomed = new Set([root]);
  for (const ancestor of doomed) {
    for (const { pid, parent } of processes) if (parent === ancestor) doomed.add(pid);
  }
  for (const pid of doomed) terminate(pid);
}

function terminate(pid: number): void {
  try {
    process.kill(pid, 'SIGTERM');
  } catch (error) {
    if (!hasCode(error, 'ESRCH', 'EPERM')) throw error;
  }
}
