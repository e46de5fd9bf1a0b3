import * as fs from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { lockIndex, unlockIndex } from '../../../sync/git/index-lock.js';
import { commitsIn, dropEntries, readReflog } from '../../../sync/git/integrity/reflogs.js';
import { listTree, readBlobs } from '../../../sync/git/objects.js';
import { listUnmerged } from '../../../sync/git/queries.js';
import { readRef, updateRefs } from '../../../sync/git/refs.js';
import { git, gitOverNetwork } from '../../../sync/git/runner.js';
import { objectFile } from '../../support/damage.js';
import { Sandbox } from '../../support/sandbox.js';
import { repoAt } from './repo.js';

vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  return { ...real, linkSync: vi.fn(real.linkSync) };
});
afterEach(() => void vi.resetAllMocks());

const refusal = (code) => () => {
  throw Object.assign(new Error(code), { code });
};

function withCommit() {
  const place = new Sandbox().repository();
  place.write('file', 'text');
  place.git('add file');
  place.git('commit -qm one');
  return { place, repo: repoAt(place), commit: place.git('rev-parse HEAD') };
}

test('a lost blob is named as damage, in a listing and in a read', () => {
  const { place, repo } = withCommit();
  const oid = place.git('rev-parse HEAD:file');
  place.remove(objectFile(oid));
  for (const read of [() => listTree(repo, 'HEAD'), () => readBlobs(repo, [oid])])
    expect(read).toThrow(
      expect.objectContaining({ code: 'GIT_FAILED', hint: expect.stringContaining('doctor --fix') }),
    );
});

test("a query that fails passes git's words on", async () => {
  const place = new Sandbox().repository();
  place.write('.git/index', 'junk');
  await expect(listUnmerged(repoAt(place), [])).rejects.toThrow(/^A git query failed: .*index/);
});

test('a git that cannot be started counts as missing', async () => {
  const place = new Sandbox().repository();
  const repo = repoAt(place);
  place.write('bin/git', '#!/no/such/shell\n', 0o755);
  vi.stubEnv('PATH', place.path('bin'));
  expect(() => git(repo, ['version'])).toThrow('git was not found');
  await expect(gitOverNetwork(repo, ['ls-remote', '.'], { at: Date.now() + 60_000 })).rejects.toThrow(
    'git was not found',
  );
});

test('a checkout whose repository has moved away says so', () => {
  const { home } = new Sandbox();
  home.write('linked/.git', 'gitdir: ../gone\n');
  expect(() => repoAt(home.at('linked'))).toThrow(`points to ${home.path('gone')}, which is not a git repository`);
});

test.each(['ENOTSUP', 'EEXIST'])(
  "the index's lock is taken with our signature after a hard link fails with %s",
  (code) => {
    const place = new Sandbox().repository();
    const repo = repoAt(place);
    vi.mocked(fs.linkSync).mockImplementationOnce(refusal(code));
    lockIndex(repo);
    expect(place.read('.git/index.lock')).toContain(`specledger-sync ${process.pid} `);
    unlockIndex(repo);
    vi.mocked(fs.linkSync).mockImplementationOnce(refusal('EIO'));
    expect(() => lockIndex(repo)).toThrow('EIO');
    expect(fs.readdirSync(place.path('.git')).filter((name) => /lock|tmp/.test(name))).toEqual([]);
  },
);

test('an old lock on a ref that only we move stops nothing', () => {
  const { place, repo, commit } = withCommit();
  place.write('.git/refs/specledger/mark.lock', '');
  fs.utimesSync(place.path('.git/refs/specledger/mark.lock'), 1, 1);
  updateRefs(repo, [{ ref: 'refs/specledger/mark', to: commit }], 'test');
  expect(readRef(repo, 'refs/specledger/mark')).toBe(commit);
});

test('a commit that a reflog names only as where an entry came from is dropped too', () => {
  const { place, repo, commit } = withCommit();
  place.git('commit -q --amend -m two');
  place.git('reflog delete main@{1}');
  const log = readReflog(repo, 'refs/heads/main');
  expect(commitsIn(log)).toContain(commit);
  dropEntries(repo, log, new Set([commit]));
  expect(commitsIn(readReflog(repo, 'refs/heads/main'))).toEqual([place.git('rev-parse HEAD')]);
});

test('with reftable, git is asked for a reflog, and a dropped commit leaves it', (context) => {
  const { home } = new Sandbox();
  if (home.run('git', 'init -q --ref-format=reftable table', { exit: 'any' }).exitCode !== 0) context.skip();
  const place = home.at('table');
  const [first, second] = ['one', 'two'].map((message) => {
    place.git(`commit -q --allow-empty -m ${message}`);
    return place.git('rev-parse HEAD');
  });
  const repo = repoAt(place);
  const log = readReflog(repo, 'refs/heads/main');
  expect(log.entries).toEqual([{ from: first, to: second }, { to: first }]);
  dropEntries(repo, log, new Set([first]));
  expect(commitsIn(readReflog(repo, 'refs/heads/main'))).not.toContain(first);
});
