import { expect, test, vi } from 'vitest';
import { FILE, id, issue, issues, toJsonl } from '../../support/records.js';
import { team } from '../../support/sandbox.js';

const failuresOf = async (runs) =>
  (await Promise.all(runs)).filter(({ exitCode }) => exitCode !== 0).map(({ all }) => all);

test('eight clones that sync at once, for two rounds, all succeed', async () => {
  const { sandbox, clones } = team(8);
  for (let round = 1; round <= 2; round++) {
    for (const [number, clone] of clones.entries()) clone.append(issue(round * 100 + number));
    expect(await failuresOf(clones.map((clone) => clone.start('sync')))).toEqual([]);
  }
  expect(sandbox.published()).toHaveLength(19);
});

test('twenty writers and two syncs in one clone all land', async () => {
  const { sandbox, a } = team(1);
  const writers = Array.from({ length: 20 }, (_, number) => a.start(`issue update ${id(1)} --add-label l${number}`));
  expect(await failuresOf([...writers, a.start('sync'), a.start('sync')])).toEqual([]);
  a.sync();
  expect(sandbox.published()[0].labels).toHaveLength(20);
});

test('racing agents with one name never claim the same issue, and the loser leaves no trace', async () => {
  const { sandbox, clones } = team(4, issues(3));
  const results = await Promise.all(clones.map((clone) => clone.start('issue claim --json')));
  const claimed = results.flatMap(({ exitCode, stdout }) => (exitCode === 0 ? [String(JSON.parse(stdout).id)] : []));
  expect(claimed.toSorted()).toEqual([id(1), id(2), id(3)]);
  const tip = sandbox.tip();
  for (const clone of clones) clone.sync();
  expect([sandbox.tip(), clones[0].commits(), clones[0].json('conflicts list')]).toEqual([tip, 4, []]);
});

test('a slow remote does not block a write', async () => {
  const { sandbox, a } = team(1);
  sandbox.remote.script('hooks/pre-receive', 'touch waiting; while [ ! -e go ]; do sleep 0.05; done');
  a.edit(1, { priority: 0 });
  const syncing = a.start('sync');
  await vi.waitUntil(() => sandbox.remote.has('waiting'), { timeout: 60_000 });
  a.sl(`issue update ${id(2)} -p 0`);
  sandbox.remote.write('go', '');
  expect((await syncing).exitCode).toBe(0);
  expect(a.json('sync status')).toMatchObject({ local_ahead: 1, remote_ahead: 0 });
});

test.runIf(process.platform === 'linux')(
  "the Go program's lock is respected, so its half-written file is no deletion",
  async () => {
    const { a } = team(1);
    a.write('whole', toJsonl([...issues(2), issue(3, { priority: 0 })]));
    a.run('sh', [
      '-c',
      `flock ${FILE}.lock sh -c 'head -1 whole > ${FILE}; touch held; sleep 1; cat whole > ${FILE}' >/dev/null 2>&1 &`,
    ]);
    await vi.waitUntil(() => a.has('held'), { timeout: 60_000 });
    a.sl(`issue update ${id(1)} -p 1`);
    expect(a.records().map(({ priority }) => priority)).toEqual([1, 2, 0]);
  },
);
