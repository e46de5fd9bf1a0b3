import { spawnSync } from 'node:child_process';
import { utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { acquireLock } from '../../../sync/disk/lock.js';
import { tryPidLock } from '../../../sync/disk/pid-lock.js';
import { Sandbox } from '../../support/sandbox.js';

test('a waiter gets the lock when it is released, and gives up with a clear error if it is not', async () => {
  const path = new Sandbox().home.path('lock');
  const release = await acquireLock(path, 100);
  await expect(acquireLock(path, 100)).rejects.toMatchObject({ code: 'LOCKED' });
  const waiting = acquireLock(path, 60_000);
  release();
  (await waiting)();
});

test('where there is no flock, a living holder keeps others out and a dead one does not', () => {
  const { home } = new Sandbox();
  home.write(`lock/${spawnSync(process.execPath, ['-e', '0']).pid}-0`, '');
  const release = tryPidLock(home.path('lock'));
  expect([typeof release, tryPidLock(home.path('lock'))]).toEqual(['function', undefined]);
  release();
  expect(tryPidLock(home.path('lock'))).toBeTypeOf('function');
});

test("a dead holder's lock is freed when another process has its id", () => {
  const { home } = new Sandbox();
  const beforeWeStarted = Date.now() - process.uptime() * 1000 - 60_000;
  home.write(`lock/${process.pid}-98`, String(Math.round(beforeWeStarted)));
  home.write(`lock/${process.pid}-99`, '');
  utimesSync(home.path(`lock/${process.pid}-99`), 1, 1);
  expect(tryPidLock(home.path('lock'))).toBeTypeOf('function');
});

test('a holder that has run for long keeps its lock', () => {
  const { home } = new Sandbox();
  home.write('lock/1-0', String(Date.now() - 3000));
  expect(tryPidLock(home.path('lock'))).toBeUndefined();
});
