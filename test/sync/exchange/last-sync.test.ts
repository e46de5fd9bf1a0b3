import { renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openIn } from '../../support/library.js';
import { BRANCH, id } from '../../support/records.js';
import { team } from '../../support/sandbox.js';
import { serveOverHttp } from '../../support/serve.js';

const NOTE = '.git/specledger/last-sync.json';
const statusOf = (place, flags = '') => place.json(`sync status --offline ${flags}`);
const stopOf = (place, flags = '') => statusOf(place, flags).stop?.code;

function whileGone({ remote }, work) {
  renameSync(remote.dir, `${remote.dir}.away`);
  work();
  renameSync(`${remote.dir}.away`, remote.dir);
}

test('a stop is told until a sync gets past it, which a dry run does not', () => {
  const { a, sandbox } = team(1);
  const { synced_at } = statusOf(a);
  whileGone(sandbox, () => a.error('sync --dry-run', 5));
  expect(stopOf(a)).toBeUndefined();
  whileGone(sandbox, () => a.error('sync', 5));
  a.sync('--dry-run');
  expect(a.json('status')).toMatchObject({ synced_at, sync_stop: { code: 'REMOTE_UNREACHABLE' } });
  expect(a.sl('status').stdout).toContain("The last sync stopped. The remote origin can't be reached.");
  expect(a.sl('sync status --offline').stdout).toMatch(/^No commits ahead[^]*sync with origin stopped/);
  a.sync();
  expect([stopOf(a), statusOf(a).synced_at > synced_at]).toEqual([undefined, true]);
});

test('what only a push meets outlasts syncs that publish nothing', () => {
  const { a, b, sandbox } = team();
  b.sl('create Theirs');
  b.sync();
  sandbox.remote.script('hooks/pre-receive', 'exit 1');
  a.sl('create Ours');
  a.error('sync', 5);
  whileGone(sandbox, () => a.error('sync --no-push', 5));
  expect(stopOf(a)).toBe('REMOTE_UNREACHABLE');
  sandbox.remote.remove('hooks/pre-receive');
  b.sl('create Another');
  b.sync();
  a.sync('--no-push');
  expect(stopOf(a)).toBe('PUSH_REFUSED');
  a.sync();
  expect(stopOf(a)).toBeUndefined();
});

test('a lost claim and a cancelled run are no stop', async () => {
  const { a, b, sandbox } = team();
  b.sl(`claim ${id(1)} --actor bob`);
  expect(a.error(`claim ${id(1)}`).code).toBe('ALREADY_CLAIMED');
  expect(stopOf(a)).toBeUndefined();
  a.git(['remote', 'set-url', 'origin', await serveOverHttp(sandbox)]);
  sandbox.home.write('mode', 'stall');
  await expect((await openIn(sandbox, a)).sync({ signal: AbortSignal.abort() })).rejects.toThrow('origin');
  expect(stopOf(a)).toBeUndefined();
});

test.each(['--merge', '--force-push'])('recover %s ends the stop at a deleted branch', (mode) => {
  const { a, sandbox } = team(1);
  sandbox.remote.git(`update-ref -d refs/heads/${BRANCH}`);
  a.error('sync', 4);
  a.error('recover --reset-to-remote');
  expect(stopOf(a)).toBe('REMOTE_REWRITTEN');
  a.sl(`recover ${mode} --yes`);
  expect(stopOf(a)).toBeUndefined();
});

test('an older program, which leaves no note, ends a stop by exchanging something', () => {
  const { a, sandbox } = team(1);
  a.sl('create Ours');
  whileGone(sandbox, () => a.error('sync', 5));
  const note = a.read(NOTE);
  a.sync();
  a.write(NOTE, note);
  expect(statusOf(a)).toMatchObject({ stop: null, synced_at: expect.any(String) });
  a.write(NOTE, '[null, 7, {"remote": "origin", "stop": 7}]');
  expect(stopOf(a)).toBeUndefined();
});

test('each data branch and each remote has its own, and a remote that is removed has none', () => {
  const { a, sandbox } = team(1);
  a.git(['remote', 'add', 'backup', sandbox.home.path('nowhere.git')]);
  a.sl('config set --local federation.remote backup');
  a.sync();
  expect(statusOf(a)).toMatchObject({ stop: null, federated_stops: [{ remote: 'backup' }] });
  expect(stopOf(a, '--remote backup')).toBe('REMOTE_UNREACHABLE');
  a.sl('config unset --local federation.remote');
  a.git('remote remove backup');
  expect(statusOf(a).federated_stops).toEqual([]);

  a.sl('branch create draft --switch');
  a.sl('create Drafted');
  a.sync();
  sandbox.remote.git(`update-ref -d refs/heads/${BRANCH}--draft`);
  a.sync();
  expect(statusOf(a).stop.message).toBe('The data branch draft was deleted on origin.');
  a.sl('branch switch main');
  expect(stopOf(a)).toBeUndefined();
  whileGone(sandbox, () => a.error('sync', 5));
  a.git('remote remove origin');
  expect(statusOf(a)).toMatchObject({ remote: null, stop: null, synced_at: null });
});

test('the note holds no credential, and a purge reaches it', () => {
  const { a, sandbox } = team(1);
  const token = `ghp_${'a1B2'.repeat(9)}`;
  sandbox.remote.script('hooks/pre-receive', `echo ${token} https://kim:hunter2@git.example/ codename-heron; exit 1`);
  a.sl('create codename-heron');
  a.error('sync', 5);
  expect(a.read(NOTE)).toContain('[secret] https://git.example/ codename-heron');
  a.sl('purge --yes', { input: 'codename-heron' });
  expect(a.read(NOTE)).not.toContain('heron');
});
