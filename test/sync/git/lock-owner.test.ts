import { utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { dropStaleNotes, isLeftByUs, LockNote, lockSignature } from '../../../sync/git/lock-owner.js';
import { awaitLocks, clearStaleLock } from '../../../sync/git/locks.js';
import { Sandbox } from '../../support/sandbox.js';

const NO_PROCESS = 2 ** 30;

function lockIn({ home } = new Sandbox()) {
  const make = (content, secondsFromNow = 0) => {
    home.write('x.lock', content);
    const seconds = Date.now() / 1000 + secondsFromNow;
    utimesSync(home.path('x.lock'), seconds, seconds);
  };
  return { home, make, lock: home.path('x.lock'), repo: { root: home.dir, stateDir: home.path('state') } as never };
}

test.each([
  ['the signature of an sl that is gone', () => `specledger-sync ${NO_PROCESS} 1\n`, true],
  ['the signature of one that runs', lockSignature, false],
  ['no signature', () => '', false],
])('a lock with %s is ours to remove: %s', (_, content, isOurs) => {
  const { repo, lock, make } = lockIn();
  make(content());
  expect(isLeftByUs(repo, lock)).toBe(isOurs);
});

test.each([
  ['was killed just then', { wasKilled: true }, 0, true],
  ['was killed long before', { wasKilled: true }, 60, false],
  ['started long after', { wasKilled: true }, -60, false],
  ['has exited', { wasKilled: false }, 0, false],
  ['still runs', undefined, 0, false],
])('an unsigned lock is ours only by a note of a git that %s', (_, end, secondsFromNow, isOurs) => {
  const { repo, lock, make } = lockIn();
  const note = LockNote.write(repo, [lock]);
  note.renew();
  if (end) note.close(end);
  make('', secondsFromNow);
  expect(isLeftByUs(repo, lock)).toBe(isOurs);
});

test('a note whose lock is gone says nothing of a later one', () => {
  const { repo, lock, make } = lockIn();
  LockNote.write(repo, [lock]).close({ wasKilled: true });
  dropStaleNotes(repo);
  make('');
  expect(isLeftByUs(repo, lock)).toBe(false);
});

test("the user's lock is named when the time is up, and left", async () => {
  const { home, repo, lock, make } = lockIn();
  make('', -20);
  await expect(async () => awaitLocks(repo, [lock], Date.now() + 50)).rejects.toThrow('holds x.lock');
  expect(home.has('x.lock')).toBe(true);
});

test('a lock that only we take is cleared once it is a second old', () => {
  const { home, lock, make } = lockIn();
  make('', -0.9);
  clearStaleLock(lock);
  expect(home.has('x.lock')).toBe(false);
});
