// The ways of locking that Linux with a working flock program does not take.
import * as fs from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { acquireFolderLock, acquireLock, tryLock } from '../../../sync/disk/lock.js';
import { findProgram } from '../../../sync/disk/processes.js';
import { Sandbox } from '../../support/sandbox.js';

vi.mock('../../../sync/disk/processes.js', { spy: true });
vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  return { ...real, openSync: vi.fn(real.openSync) };
});
afterEach(() => void vi.resetAllMocks());

const onLinux = test.runIf(process.platform === 'linux');

onLinux('with no flock program, the lock is a folder of process ids', async () => {
  const { home } = new Sandbox();
  vi.mocked(findProgram).mockReturnValue(undefined);
  const release = await acquireLock(home.path('lock'), 100);
  expect([tryLock(home.path('lock')), fs.readdirSync(home.path('lock.d')).length]).toEqual([undefined, 1]);
  release();
  expect([tryLock(home.path('lock')), await acquireFolderLock(home.dir, 0)]).toEqual(
    Array(2).fill(expect.any(Function)),
  );
});

onLinux('a flock program that fails is not taken for another holder', () => {
  const { home } = new Sandbox();
  home.script('flock', 'echo No locks available >&2; exit 71');
  vi.mocked(findProgram).mockReturnValue(home.path('flock'));
  expect(() => tryLock(home.path('lock'))).toThrow('No locks available');
});

test('on macOS, opening the file takes the lock, or finds it held', async () => {
  const { home } = new Sandbox();
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  vi.resetModules();
  const { tryFlock, awaitFlock } = await import('../../../sync/disk/flock.js');
  platform.mockRestore();
  const descriptor = fs.openSync(home.path('lock'), 'w');
  const open = vi.mocked(fs.openSync).mockReturnValueOnce(descriptor);
  tryFlock(home.path('lock'), 0)();
  expect(open).toHaveBeenLastCalledWith(home.path('lock'), 0x20 | fs.constants.O_NONBLOCK);
  expect(() => fs.fstatSync(descriptor)).toThrow('EBADF');
  open.mockImplementationOnce(() => {
    throw Object.assign(new Error('held'), { code: 'EAGAIN' });
  });
  expect(await awaitFlock(home.path('lock'), 0, 100)).toBeUndefined();
});
