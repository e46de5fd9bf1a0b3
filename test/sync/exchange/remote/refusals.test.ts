import { expect, test } from 'vitest';
import { BRANCH, id } from '../../../support/records.js';
import { type Sandbox, team } from '../../../support/sandbox.js';

function refuseCommits(sandbox: Sandbox, condition: string): void {
  const check = `for commit in $(git rev-list $new --not --all); do if ${condition}; then echo against the rules >&2; exit 1; fi; done`;
  sandbox.remote.script('hooks/pre-receive', `while read old new ref; do ${check}; done`);
}

function useSigner(clone): void {
  const { home } = clone.sandbox;
  home.script(
    'signer',
    'cat >/dev/null; echo >&2; echo "[GNUPG:] SIG_CREATED " >&2; echo "-----BEGIN PGP SIGNATURE-----"; echo "-----END PGP SIGNATURE-----"',
  );
  clone.git(`config gpg.program ${home.path('signer')}`);
  clone.git('config commit.gpgsign true');
}

test('a refused commit is remembered until a squash leaves it out, and its tag follows', () => {
  const { sandbox, a } = team(1);
  const start = sandbox.tip();
  refuseCommits(sandbox, 'git show $commit | grep -q SECRET');
  a.sl(`issue update ${id(1)} --notes SECRET`);
  a.sl('tag draft');
  a.sl(`issue update ${id(1)} --notes harmless`);
  expect(a.error('sync', 5).hint).toContain('sl sync --squash');
  expect(a.json('sync status')).toMatchObject({
    stored_sha: start,
    remote_sha: start,
    last_refusal: { remote: 'origin', message: expect.stringContaining('against the rules') },
  });
  expect(a.sl('sync status --offline').stdout).toContain('against the rules');

  expect(a.sync('--squash')).toMatchObject({ state: 'synced', outgoing: [{ id: id(1) }] });
  expect(sandbox.published()[0].notes).toBe('harmless');
  expect(a.json('tag')).toMatchObject([{ name: 'draft', commit: sandbox.remote.git(`rev-parse ${BRANCH}~1`) }]);
  expect(sandbox.remote.git(`rev-parse ${BRANCH}~2`)).toBe(start);
  expect(a.json('sync status')).toMatchObject({ stored_sha: sandbox.tip(), last_refusal: null });
});

test('turning signing on signs the unpublished commits, which keep their authors and tags', () => {
  const { sandbox, a } = team(1);
  refuseCommits(sandbox, '! git cat-file commit $commit | grep -q ^gpgsig');
  useSigner(a);
  a.sl(`issue update ${id(1)} -p 0 --actor ann`);
  a.sl('tag first --actor bob');
  a.sync('', { env: { SL_GIT_NO_GPG_SIGN: 'false' } });
  expect(sandbox.remote.git(`log -2 --format=%an ${BRANCH}`)).toBe('bob\nann');
  expect(a.json('tag')).toMatchObject([{ commit: sandbox.remote.git(`rev-parse ${BRANCH}~1`) }]);
});

test('unsigned commits with a merge among them are signed as one', () => {
  const { sandbox, a } = team(1);
  for (const command of ['branch create plan --switch', `update ${id(1)} -p 0`, 'branch switch main']) a.sl(command);
  for (const command of [`update ${id(2)} -p 0`, 'branch merge plan', 'branch delete plan']) a.sl(command);
  refuseCommits(sandbox, '! git cat-file commit $commit | grep -q ^gpgsig');
  useSigner(a);
  a.sync('', { env: { SL_GIT_NO_GPG_SIGN: 'false' } });
  expect([a.commits(), sandbox.published()]).toMatchObject([2, [{ priority: 0 }, { priority: 0 }, {}]]);
});

test('a squash leaves the commits that a data branch has, and says so', () => {
  const { sandbox, a } = team(1);
  a.sl(`update ${id(1)} -p 0`);
  const { commit } = a.json('branch create plan');
  expect(a.sl('sync --squash').stderr).toContain('Nothing was squashed');
  expect(sandbox.tip()).toBe(commit);
});

test('a push that gets no answer is said to have an unknown outcome', () => {
  const { sandbox, a } = team(1);
  sandbox.home.script('receive', 'exec sleep 60');
  a.git(['config', 'remote.origin.receivepack', sandbox.home.path('receive')]);
  a.edit(1, { priority: 0 });
  expect(a.error('sync', 5, { env: { SL_SYNC_TIMEOUT: '3s' } })).toMatchObject({
    code: 'REMOTE_UNREACHABLE',
    outcome: 'unknown',
  });
});

test('races are told by fetching, whatever the host says, and push options are not sent', () => {
  const { sandbox, a, b } = team(2);
  for (const priority of [0, 1, 3]) b.sl(`issue update ${id(2)} -p ${priority}`);
  b.git(`push -q origin ${BRANCH}:rival`);
  // Each of our first three pushes loses to one more of the rival's commits.
  sandbox.remote.script(
    'hooks/pre-receive',
    `next=$(git rev-list --reverse ${BRANCH}..rival | head -1); test -z "$next" && exit 0
    unset GIT_QUARANTINE_PATH; git update-ref refs/heads/${BRANCH} $next; echo permission denied >&2; exit 1`,
  );
  a.git('config push.pushOption merge_request.create');
  expect(a.json(`issue claim ${id(1)}`).status).toBe('in_progress');
  expect(sandbox.published()).toMatchObject([{ status: 'in_progress' }, { priority: 3 }, {}]);
  expect(a.git(`rev-parse ${BRANCH}`)).toBe(sandbox.tip());
});

test('a key that ssh could not use is named in the first line', () => {
  const { sandbox, a } = team(1);
  sandbox.home.script('ssh', 'echo "git@localhost: Permission denied (publickey)." >&2; exit 255');
  a.git('remote set-url origin git@localhost:ledger.git');
  const { message, hint } = a.error('sync', 5, { env: { GIT_SSH_COMMAND: sandbox.home.path('ssh') } });
  expect([message.split('\n')[0], hint]).toEqual([
    expect.stringContaining('passphrase'),
    expect.stringContaining('ssh-add'),
  ]);
});
