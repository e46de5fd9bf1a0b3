import { execa } from 'execa';
import { expect, test } from 'vitest';
import { BRANCH, id, issues } from '../../support/records.js';
import { PROGRAM, team } from '../../support/sandbox.js';

test('both authors hear of a conflict once, through any kind of sync, and nobody else does', () => {
  const { sandbox, a, b, c } = team(3);
  a.sl(`issue update ${id(1)} --title Earlier --actor ann`);
  b.sl(`issue update ${id(1)} --title Later --actor bob`);
  a.sync();

  sandbox.remote.script('hooks/pre-receive', 'exit 1');
  const refused = b.sl(`issue claim ${id(2)} --json`, { exit: 5 });
  expect(refused.stderr).toContain(`${id(1)} title: kept bob's version over ann's version`);
  expect(JSON.parse(refused.stdout).error.report.conflicts).toHaveLength(1);
  sandbox.remote.remove('hooks/pre-receive');
  expect(b.sync().conflicts).toEqual([]);

  const { stderr } = a.sl(`issue update ${id(3)} -p 0`, { env: { SL_SYNC_MODE: 'realtime' } });
  expect(stderr).toMatch(/kept bob's version over ann's version[^]*sl conflicts/);
  expect([a.sync().conflicts, c.sync().conflicts]).toEqual([[], []]);
});

test('a claim and a recovery obey the settings of a sync', () => {
  const { sandbox, a } = team(1);
  const start = sandbox.tip();
  a.sl(`issue update ${id(1)} -p 0`);
  const strict = { env: { SL_VALIDATION_ON_SYNC: 'error' } };
  expect(a.error(`issue claim ${id(2)}`, 1, strict).message).toContain('validation.on-sync');
  expect([sandbox.tip(), a.record(2).status]).toEqual([start, 'open']);

  a.sync();
  sandbox.remote.git(`update-ref refs/heads/${BRANCH} ${start}`);
  const noPush = { env: { SL_NO_PUSH: 'true' } };
  expect(a.error('recover --force-push --yes', 1, noPush).message).toContain('no-push');
  expect(a.json('recover --merge', noPush).sync.state).toBe('not-pushed');
  expect(sandbox.tip()).toBe(start);
  a.sync();
  expect(sandbox.published()[0].priority).toBe(0);
});

test("a sync publishes the edits in the clone's other worktrees, but a dry run takes none in", () => {
  const { sandbox, a } = team(1);
  a.git('worktree add -q ../side');
  const side = sandbox.home.at('side');
  side.sl('issue list --all');
  side.edit(1, { priority: 0 });
  a.sync('--dry-run');
  expect(a.git(`rev-parse ${BRANCH}`)).toBe(sandbox.tip());
  a.sync();
  expect([sandbox.published()[0].priority, a.record(1).priority]).toEqual([0, 0]);
});

test('--keep-records lists what it restored', () => {
  const { a } = team(1, issues(6));
  a.sl(`issue delete ${[1, 2, 3, 4].map(id).join(' ')}`);
  expect(a.sl('sync --keep-records').stdout).toMatch(new RegExp(`Restored[^]*${id(1)}[^]*${id(4)}`));
});

test.runIf(process.platform === 'linux')(
  'a recovery asks again when more would be dropped than was agreed to',
  async () => {
    const { sandbox, a, b } = team(2);
    for (const number of [1, 2]) {
      b.sl(`issue update ${id(number)} -p 0`);
      if (number === 1) b.sync();
    }
    b.git(`push -q origin ${BRANCH}:later`);
    // The teammate's second edit arrives between the fetch before the prompt and the one after it.
    sandbox.home.script(
      'upload-pack',
      `test -e "$0.asked" && git -C "$1" update-ref refs/heads/${BRANCH} later; touch "$0.asked"; git upload-pack "$1"`,
    );
    a.git(`config remote.origin.uploadpack ${sandbox.home.path('upload-pack')}`);
    const command = `'${process.execPath}' '${PROGRAM}' recover --force-push`;
    const options = { cwd: a.dir, env: sandbox.env, extendEnv: false, reject: false, timeout: 60_000 };
    const terminal = execa('script', ['-qec', command, '/dev/null'], options);
    const answers = ['y\n', 'n\n'];
    terminal.stdout.on(
      'data',
      (chunk) => String(chunk).includes('[y/N]') && terminal.stdin.write(answers.shift() ?? ''),
    );
    const { stdout: text, exitCode } = await terminal;
    expect(text).toMatch(/changes to 1 record[^]*changes to 2 records/);
    expect([exitCode, sandbox.tip()]).toEqual([1, sandbox.remote.git('rev-parse later')]);
  },
);
