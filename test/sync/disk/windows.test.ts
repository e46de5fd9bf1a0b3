// Windows' refusals and delays, injected into the paths that it takes.
import * as fs from 'node:fs';
import * as os from 'node:os';
import { afterEach, expect, test, vi } from 'vitest';
import { replaceFile } from '../../../sync/disk/files.js';
import { tryPidLock } from '../../../sync/disk/pid-lock.js';
import { windowsNameFault } from '../../../sync/disk/windows-names.js';
import { Sandbox } from '../../support/sandbox.js';

vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  const names = ['readFileSync', 'readdirSync', 'unlinkSync', 'renameSync', 'writeFileSync'] as const;
  return { ...real, ...Object.fromEntries(names.map((name) => [name, vi.fn(real[name])])) };
});
vi.mock('node:os', async (original) => {
  const real = await original<typeof os>();
  return { ...real, uptime: vi.fn(real.uptime) };
});
afterEach(() => {
  vi.resetAllMocks();
  vi.restoreAllMocks();
});

const refusal = (code: string) => (): never => {
  throw Object.assign(new Error(code), { code, syscall: 'open' });
};
const skipWaits = (): unknown => vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
const NO_PROCESS = 2 ** 30;

function lockWith(names: Record<string, number> = {}): string {
  const { home } = new Sandbox();
  for (const [name, takenAt] of Object.entries(names)) home.write(`lock/${name}`, String(takenAt));
  return home.path('lock');
}

test("a living rival's file that can't be read means busy, and ours is not left", () => {
  const lock = lockWith({ [`${process.pid}-0`]: Date.now() });
  vi.mocked(fs.readFileSync).mockImplementationOnce(refusal('EPERM'));
  expect([tryPidLock(lock), fs.readdirSync(lock)]).toEqual([undefined, [`${process.pid}-0`]]);
});

test.each(['readFileSync', 'readdirSync', 'unlinkSync'] as const)('a dead rival stops nobody if %s fails', (name) => {
  const lock = lockWith({ [`${NO_PROCESS}-0`]: Date.now() });
  vi.mocked(fs[name]).mockImplementationOnce(refusal('EPERM'));
  expect(tryPidLock(lock)).toBeTypeOf('function');
});

test('our file goes after any failure', () => {
  const lock = lockWith();
  vi.mocked(fs.readdirSync).mockReturnValueOnce([]).mockImplementationOnce(refusal('EIO'));
  expect(() => tryPidLock(lock)).toThrow('EIO');
  expect(fs.readdirSync(lock)).toEqual([]);
});

test('a folder that takes no file of ours is read-only, not busy', () => {
  const lock = lockWith();
  vi.mocked(fs.writeFileSync).mockImplementationOnce(refusal('EPERM'));
  expect(() => tryPidLock(lock)).toThrow('EPERM');
});

test("a released lock is free even if its file can't be removed", () => {
  const lock = lockWith();
  const release = tryPidLock(lock);
  skipWaits();
  vi.mocked(fs.unlinkSync).mockImplementation(refusal('EBUSY'));
  release?.();
  expect([fs.readdirSync(lock).length, typeof tryPidLock(lock)]).toEqual([1, 'function']);
});

test.runIf(process.platform === 'linux')("a waiter asks a holder's age once, and is no rival meanwhile", () => {
  const lock = lockWith({ '1-0': Date.now() - 3000 });
  const namesWhileAsking: string[][] = [];
  const seconds = os.uptime();
  vi.mocked(os.uptime).mockImplementation(() => {
    namesWhileAsking.push(fs.readdirSync(lock));
    return seconds;
  });
  expect([tryPidLock(lock), tryPidLock(lock), namesWhileAsking]).toEqual([undefined, undefined, [['1-0']]]);
});

test.each(['EPERM', 'EACCES', 'EBUSY'])('a rename outlasts a passing %s, and a lasting one changes nothing', (code) => {
  const folder = lockWith({ file: 1 });
  skipWaits();
  vi.mocked(fs.renameSync).mockImplementationOnce(refusal(code));
  replaceFile(`${folder}/file`, '2');
  vi.mocked(fs.renameSync).mockImplementation(refusal(code));
  expect(() => replaceFile(`${folder}/file`, '3')).toThrow(code);
  expect([fs.readdirSync(folder), fs.readFileSync(`${folder}/file`, 'utf8')]).toEqual([['file'], '2']);
});

test('a file that an editor saves while the rename waits is kept', () => {
  const folder = lockWith({ file: 1 });
  const onlyIf = vi.fn().mockReturnValueOnce(true).mockReturnValue(false);
  vi.mocked(fs.renameSync).mockImplementationOnce(refusal('EPERM'));
  expect([replaceFile(`${folder}/file`, '2', { onlyIf }), fs.readFileSync(`${folder}/file`, 'utf8')]).toEqual([
    undefined,
    '1',
  ]);
});

test("the names of Windows' devices are known in any case, and longer words are free", () => {
  const names = ['con', 'NUL', 'Com1', 'aux.old', 'console', 'com10', 'bacon'];
  expect(names.filter((name) => windowsNameFault(name))).toEqual(['con', 'NUL', 'Com1', 'aux.old']);
});
