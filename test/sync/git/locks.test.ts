import { utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BRANCH, id } from '../../support/records.js';
import { team } from '../../support/sandbox.js';

function makeLock(place, lock, secondsAgo) {
  place.write(lock, '');
  const time = Date.now() / 1000 - secondsAgo;
  utimesSync(place.path(lock), time, time);
}

const lockFindings = (place, flags = '') =>
  place.json(`doctor --offline ${flags}`, { exit: 'any' }).findings.filter(({ check }) => check === 'locks');

/** A PATH whose git, at this subcommand, takes the lock and is killed together with its caller. */
function killedIn(place, subcommand, lock?) {
  const real = place.run('sh', ['-c', 'command -v git']).stdout.trim();
  const take = lock ? `: > ${lock};` : '';
  place.script('../bin/git', `case " $* " in *" ${subcommand} "*) ${take} kill -9 $PPID $$;; esac\nexec ${real} "$@"`);
  return { env: { PATH: `${place.path('../bin')}:${process.env.PATH}` }, exit: 'any' };
}

test("the lock of the user's fetch is named and left, until doctor finds it ten minutes old; ours is cleared", () => {
  const { sandbox, a } = team(1);
  a.sl(`issue update ${id(1)} -p 0`);
  a.sync();
  const shallow = sandbox.clone('shallow', '--depth 1 --no-single-branch');
  const lock = '.git/shallow.lock';
  makeLock(shallow, lock, 20);
  expect(shallow.error('sync', 1, { env: { SL_SYNC_TIMEOUT: '2' } })).toMatchObject({
    code: 'LOCKED',
    message: expect.stringContaining(lock),
    hint: expect.stringContaining('sl doctor --fix'),
  });
  expect([lockFindings(shallow, '--fix'), shallow.has(lock)]).toMatchObject([[{ level: 'note' }], true]);
  makeLock(shallow, lock, 601);
  expect([lockFindings(shallow, '--fix')[0].level, shallow.has(lock)]).toEqual(['fixed', false]);

  expect([shallow.sl('sync', killedIn(shallow, 'fetch', lock)).signal, shallow.has(lock)]).toEqual(['SIGKILL', true]);
  shallow.sync();
  expect([shallow.commits(), shallow.has(lock)]).toEqual([a.commits(), false]);
});

test('with the branch checked out, a busy git stops a write before the ref moves, and a kill of ours does not', () => {
  const { a } = team(1);
  a.git(`checkout -qf ${BRANCH}`);
  const tip = a.git('rev-parse HEAD');
  for (const lock of ['.git/index.lock', '.git/HEAD.lock', `.git/refs/heads/${BRANCH}.lock`]) {
    makeLock(a, lock, 601);
    expect(a.error(`issue update ${id(1)} -p 0`).message).toContain(lock);
    expect([a.git('rev-parse HEAD'), a.has(lock)]).toEqual([tip, true]);
    a.remove(lock);
  }
  a.sl(`issue update ${id(1)} -p 0`, killedIn(a, 'update-ref', `.git/refs/heads/${BRANCH}.lock`));
  a.sl(`issue update ${id(2)} -p 0`, killedIn(a, 'checkout-index'));
  expect(a.has('.git/index.lock')).toBe(true);
  a.sl(`issue update ${id(3)} -p 0`);
  expect([a.records().map(({ priority }) => priority), a.git('status --porcelain')]).toEqual([[2, 0, 0], '']);
  expect(a.has('.git/index.lock')).toBe(false);
});

test('a lock that is freed in a moment is waited for', () => {
  const { a } = team(1);
  a.git(`checkout -qf ${BRANCH}`);
  makeLock(a, '.git/index.lock', 20);
  a.run('sh', ['-c', '(sleep 2; mv .git/index.lock .git/freed) >/dev/null 2>&1 &']);
  a.sl(`issue update ${id(1)} -p 0`);
  expect([a.has('.git/freed'), a.record(1).priority, a.git('status --porcelain')]).toEqual([true, 0, '']);
});

test("the tracking ref's lock is waited for while the user's fetch holds it, and cleared if our git left it", () => {
  const { sandbox, a } = team(1);
  const lock = `.git/refs/remotes/origin/${BRANCH}.lock`;
  a.sl(`issue update ${id(1)} -p 0`);
  makeLock(a, lock, 20);
  a.run('sh', ['-c', `(sleep 1.5; mv ${lock} .git/freed) >/dev/null 2>&1 &`]);
  expect([a.sync().pushed, a.has('.git/freed')]).toEqual([true, true]);

  a.sl(`issue update ${id(2)} -p 0`);
  a.sl('sync', killedIn(a, 'push', lock));
  expect(a.has(lock)).toBe(true);
  expect([a.sync().pushed, a.has(lock), sandbox.published()[1].priority]).toEqual([true, false, 0]);

  makeLock(a, lock, 601);
  expect(a.error('sync')).toMatchObject({ code: 'LOCKED', message: expect.stringContaining(lock) });
  expect([lockFindings(a, '--fix')[0].level, a.has(lock)]).toEqual(['fixed', false]);
});

test('with reftable, the locks of a killed update are cleared, and the shared one is otherwise named', (context) => {
  const { sandbox } = team(1);
  if (!sandbox.home.run('git', 'init -h', { exit: 'any' }).text.includes('--ref-format')) context.skip();
  const place = sandbox.clone('table', '--ref-format=reftable');
  const lock = '.git/reftable/tables.list.lock';
  place.sync();
  place.sl(`issue update ${id(1)} -p 0`, killedIn(place, 'update-ref', lock));
  makeLock(place, '.git/worktrees/specledger.ledger/reftable/tables.list.lock', 20);
  place.sl(`issue update ${id(2)} -p 0`);
  place.git('commit -q --allow-empty -m code');
  makeLock(place, lock, 601);
  expect(place.error(`issue update ${id(3)} -p 0`).message).toContain(lock);
  expect(lockFindings(place, '--fix')[0].level).toBe('fixed');
  expect(place.sync().pushed).toBe(true);
});
