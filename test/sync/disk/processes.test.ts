import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findProgram, foldersOnPath, isStillRunning, killTree, parseElapsed } from '../../../sync/disk/processes.js';
import { Sandbox } from '../../support/sandbox.js';

test('a program is looked for only in absolute folders', () => {
  const { home } = new Sandbox();
  home.script('Git cmd/package.json', '');
  expect(findProgram('package.json', ['', '.'])).toBeUndefined();
  expect(findProgram('package.json', ['.', home.dir, `"${home.path('Git cmd')}"`])).toBe(
    home.path('Git cmd/package.json'),
  );
});

test.each([
  ['00:09', 9000],
  ['01:02:03', 3_723_000],
  ['2-00:00:01', 172_801_000],
  ['', undefined],
])('the age "%s" from ps is %s ms', (text, milliseconds) => {
  expect(parseElapsed(text)).toBe(milliseconds);
});

function runningOn(platform) {
  const spy = vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  onTestFinished(() => {
    spy.mockRestore();
    vi.unstubAllEnvs();
  });
}

/** A shell that waits for a child of its own. Both end when their input closes, and they share their output. */
async function startFamily() {
  const shell = spawn('sh', ['-c', 'exec 3<&0; cat <&3 & echo started; wait']);
  onTestFinished(() => void shell.stdin.destroy());
  await once(shell.stdout, 'data');
  return shell;
}

const hasPs = findProgram('ps', foldersOnPath()) !== undefined;

test.runIf(hasPs)("with no /proc, ps tells a process's age and its children", async () => {
  const shell = await startFamily();
  runningOn('darwin');
  expect(isStillRunning(shell.pid, Date.now() - 3_600_000)).toBe(false);
  const output = once(shell.stdout, 'close');
  // Node closes the input when the shell exits, which would end the child too.
  const keeper = spawn('cat', [], { stdio: ['pipe', shell.stdin, 'ignore'] });
  onTestFinished(() => void keeper.kill());
  killTree(shell.pid);
  await Promise.all([output, once(shell, 'exit')]);
  expect(shell.signalCode).toBe('SIGTERM');
});

test.each([
  ['echo 1000', false],
  ['echo 7200000', true],
  ['exit 1', true],
])('on Windows, if PowerShell does "%s" for its age, a process ran an hour ago: %s', async (answer, didRun) => {
  const [{ home }, { pid }] = [new Sandbox(), await startFamily()];
  home.script('System32/WindowsPowerShell/v1.0/powershell.exe', answer);
  runningOn('win32');
  vi.stubEnv('SystemRoot', home.dir);
  expect(isStillRunning(pid, Date.now() - 3_600_000)).toBe(didRun);
});

test('on Windows, taskkill ends the tree, and if it fails the process itself is ended', async () => {
  const [{ home }, shell] = [new Sandbox(), await startFamily()];
  home.script('System32/taskkill.exe', `echo "$@" > '${home.path('asked')}'; exit 1`);
  runningOn('win32');
  vi.stubEnv('SystemRoot', home.dir);
  killTree(shell.pid);
  expect([home.read('asked'), await once(shell, 'exit')]).toEqual([`/T /F /PID ${shell.pid}\n`, [null, 'SIGTERM']]);
});
