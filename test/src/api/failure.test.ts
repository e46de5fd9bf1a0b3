import { statfsSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { explainFailure } from '../../../src/api/failure.js';
import { openProject } from '../../../src/project/project.js';
import { gitFailure } from '../../../sync/git/runner.js';
import { solo } from '../../support/sandbox.js';

vi.mock('node:fs', { spy: true });

test.each([
  ['records', /^Nothing was saved/],
  ['ledger', /^Nothing was saved/],
  ['remote', /what you saved before is safe/],
  ['files', /^Free some space/],
] as const)('a full disk in an operation that writes %s', async (writes, hint) => {
  const failure = Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });
  expect(await explainFailure(failure, writes, undefined as never)).toMatchObject({
    code: 'DISK_FULL',
    hint: expect.stringMatching(hint),
  });
});

test.each([
  ['fatal: write error: No space left on device', 'DISK_FULL', 'Free some space'],
  ['remote: fatal: write error: No space left on device', 'GIT_FAILED', 'the cause above'],
  ['fatal: bad object refs/heads/specledger-sync', 'GIT_FAILED', 'sl doctor --fix'],
  ['remote: fatal: bad object 1234', 'GIT_FAILED', 'the cause above'],
])("git's words %j are taken for this machine's only if they are", (stderr, code, hint) => {
  expect(gitFailure(['fetch'], { status: 128, stdout: Buffer.alloc(0), stderr })).toMatchObject({
    code,
    hint: expect.stringContaining(hint),
  });
});

test.each([
  [0, 'DISK_FULL'],
  [2 ** 30, 'GIT_FAILED'],
])('with %d bytes free, a ref that git could not write is %s', async (bavail, code) => {
  const { store } = await openProject({ cwd: solo().dir });
  vi.mocked(statfsSync).mockReturnValueOnce({ bavail, bsize: 1 } as never);
  const failure = gitFailure(['update-ref'], {
    status: 128,
    stdout: Buffer.alloc(0),
    stderr: "couldn't write 'HEAD.lock'",
  });
  expect((await explainFailure(failure, 'records', { open: async () => ({ store }) } as never)).code).toBe(code);
});

test('a write says that nothing was saved only if that is so', () => {
  const place = solo([]);
  place.sl('create First --spec 001-demo');
  const create = (write: number) => place.interfered('create Second --spec 001-demo', { FAIL_AT_WRITE: `${write}` });
  const refusal = 'echo "fatal: write error: No space left on device" >&2; exit 128';
  const real = place.run('sh', ['-c', 'command -v git']).stdout.trim();
  place.script('../bin/git', `case " $* " in *" fast-import "*) ${refusal};; esac\nexec ${real} "$@"`);
  const env = { PATH: `${place.path('../bin')}:${process.env.PATH}` };
  expect(place.error('create Second --spec 001-demo', 1, { env }).hint).toMatch(/^Nothing was saved/);

  let result = create(1);
  for (let write = 2; result.exitCode !== 0; result = create(write++))
    expect([result.stderr, place.commits()]).toEqual([expect.stringContaining('Nothing was saved'), 1]);
  expect([result.stderr, place.commits()]).toEqual([expect.stringContaining('The ledger has every change'), 2]);
});
