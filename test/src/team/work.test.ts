import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { id, issue, issues } from '../../support/records.js';
import { PROGRAM, solo, team } from '../../support/sandbox.js';

const until = (condition) => vi.waitUntil(condition, { timeout: 30_000 });
const statesOf = ({ jobs }) => Object.fromEntries(jobs.map((job) => [job.id.slice(-1), job.state]));
const worktreesOf = (place) => place.git('worktree list').match(/SL-\d+-job-\w+(?= )/g) ?? [];

/** A script outside the repository, in which `sl` is the program. */
function agent(sandbox, body) {
  sandbox.home.script('agent', `sl() { "${process.execPath}" "${PROGRAM}" "$@"; }\n${body}`);
  return sandbox.home.path('agent');
}

test('each way that a job ends leaves its issue and its files as they should be', () => {
  const { sandbox, a } = team(1, [...issues(4), issue(5, { assignee: 'tester' }), issue(6, { step_type: 'human' })]);
  const script = agent(
    sandbox,
    `test "$1" = "<$SL_ISSUE>" || exit 9
    case $SL_ISSUE in
      *1) sl prime | grep -A2 'Claimed by you'; sl close $SL_ISSUE;;
      *2) echo x > new; git add new; git commit -qm Work; git push -q origin HEAD; sl submit $SL_ISSUE;;
      *3) echo y > new; git add new; git commit -qm Work; sl ask $SL_ISSUE Oak?;;
      *4) echo half > draft; echo Broke >&2; exit 3;;
    esac`,
  );
  const report = JSON.parse(a.slProcess(['work', '--json', '--jobs', '2', '--', script, '<{id}>'], { exit: 1 }).stdout);
  expect(statesOf(report)).toEqual({ 1: 'closed', 2: 'submitted', 3: 'asked', 4: 'released', 5: 'released' });
  const job = (number) => report.jobs.find((other) => other.id === id(number));
  expect([report.failed, new Set(report.jobs.map(({ actor }) => actor)).size]).toEqual([2, 5]);
  expect(worktreesOf(a).toSorted()).toEqual([job(3).branch, job(4).branch]);
  expect(fs.readFileSync(join(job(4).worktree, 'draft'), 'utf8')).toBe('half\n');
  expect([1, 4].map((number) => fs.readFileSync(job(number).log, 'utf8'))).toEqual([
    expect.stringContaining(`- ${id(1)}`),
    'Broke\n',
  ]);
  const published = sandbox.published();
  expect(published.map(({ status }) => status)).toEqual([
    'closed',
    'in_progress',
    'in_progress',
    'open',
    'open',
    'open',
  ]);
  expect(published[3].comments[0].text).toMatch(new RegExp(`exit code 3.*${job(4).branch}`));
  expect([published[3].assignee, published[4].assignee]).toEqual([undefined, 'tester']);
  expect(JSON.stringify(published)).not.toContain(sandbox.root);

  a.sl(`answer ${id(3)} Oak`);
  expect(a.json('ready').map((ready) => ready.id)).toContain(id(3));
  a.sl(`claim ${id(3)}`);
  expect(a.sl('prime').stdout).toContain(`on the branch ${job(3).branch}.\n  Last comment: "Oak"`);
  expect(a.git('status --short')).toBe('');
});

test('a job starts from what the remote has merged, whatever the checkout is at', () => {
  const { sandbox, a } = team(1, [
    issue(1, { blocks: [id(2)] }),
    issue(2, { blocked_by: [id(1)] }),
    issue(3, { priority: 5 }),
  ]);
  sandbox.remote.remove('hooks/update');
  a.git('switch -qc elsewhere');
  a.git('commit -q --allow-empty -m Elsewhere');
  const script = agent(
    sandbox,
    `git log --format=%s > "$HOME/$SL_ISSUE"
    echo x > $SL_ISSUE; git add -A; git commit -qm $SL_ISSUE; sl submit $SL_ISSUE; git push -q "${sandbox.remote.dir}" HEAD:main`,
  );
  expect(a.slProcess(['work', '--max', '2', '--', script]).stdout).toMatch(/started +SL-000002[^]*\n2 jobs: /);
  expect(sandbox.home.read(id(2))).toBe(`${id(1)}\nstart\n`);
  expect(sandbox.published().map(({ status }) => status)).toEqual(['closed', 'closed', 'open']);
});

test.each(['SIGINT', 'SIGTERM'])(
  '%s stops the job with all that it started, and gives its issue back',
  async (signal) => {
    const { sandbox, a } = team(1);
    const script = agent(
      sandbox,
      'echo half > draft; sleep 600 & echo $! > "$HOME/pid.new"; mv "$HOME/pid.new" "$HOME/pid"; wait',
    );
    const child = a.start(['work', '--', script]);
    await until(() => sandbox.home.has('pid'));
    child.kill(signal);
    expect((await child).exitCode).toBe(1);
    expect(a.run('ps', ['-o', 'stat=', '-p', sandbox.home.read('pid').trim()], { exit: 'any' }).stdout).toMatch(
      /^Z?\s*$/,
    );
    expect(sandbox.published().map(({ status }) => status)).toEqual(['open', 'open', 'open']);
    expect(sandbox.published()[0].comments[0].text).toContain('was stopped');
    expect(sandbox.home.read(`${basename(a.dir)}-work/${worktreesOf(a)[0]}/draft`)).toBe('half\n');
  },
);

test('a lease is renewed and published while the supervisor lives, and its kill ends the job and the lease', async () => {
  const { sandbox, a, b } = team(2, issues(1));
  const script = agent(sandbox, `trap 'touch "$HOME/ended"; exit' TERM; sleep 600 & wait`);
  const child = a.start(['work', '--for', '2s', '--', script]);
  await until(() => sandbox.published()[0].lease_renewed_at);
  child.kill('SIGKILL');
  await until(() => sandbox.home.has('ended'));
  expect(b.json('claim --wait --interval 1 --timeout 30s --actor next').comments[0].text).toContain('Taken over');
});

test('a job is stopped when another has its issue, and keeps even what git would drop', async () => {
  const { sandbox, a, b } = team(2, issues(2), { '.gitignore': 'out\n' });
  const script = agent(
    sandbox,
    `case $SL_ISSUE in
      *1) echo half > out; touch "$HOME/started"; sleep 600;;
      *2) git switch -q --detach; git commit -q --allow-empty -m Dropped; git switch -q -; exit 3;;
    esac`,
  );
  const child = a.start(['work', '--json', '--interval', '1', '--', script]);
  await until(() => sandbox.home.has('started'));
  for (const verb of ['release', 'claim']) b.sl(`${verb} ${id(1)} --actor bob`);
  expect(statesOf(JSON.parse((await child).stdout))).toEqual({ 1: 'lost', 2: 'released' });
  expect([sandbox.published()[0].assignee, worktreesOf(a).length]).toEqual(['bob', 2]);
});

test('a clone learns which branch is the default, and that its one-branch fetch hides a push', () => {
  const { sandbox, a } = team(1, issues(1));
  a.git('commit -q --allow-empty -m Develop');
  a.git('push -q origin HEAD:develop');
  sandbox.remote.git('symbolic-ref HEAD refs/heads/develop');
  a.git('remote set-head origin --delete');
  a.git('remote set-branches origin main develop');
  const script = agent(
    sandbox,
    'git log -1 --format=%s; echo x > new; git add new; git commit -qm Work; git push -q origin HEAD; sl submit $SL_ISSUE',
  );
  const [job] = JSON.parse(a.slProcess(['work', '--json', '--', script]).stdout).jobs;
  expect([job.worktree, fs.readFileSync(job.log, 'utf8')]).toEqual([
    null,
    expect.stringMatching(/^Develop\nSubmitted/),
  ]);
});

test('a command that is missing claims nothing, and one that cannot start ends the run', () => {
  const place = solo([issue(1), issue(2), issue(3, { id: 'SL-$(x)', priority: 0 })]);
  const error = (...words) => JSON.parse(place.slProcess(['work', '--json', ...words], { exit: 1 }).stdout).error;
  expect(error('--', 'no-such-agent').code).toBe('NOT_FOUND');
  expect(error('--', 'echo hi').hint).toContain('sh -c');
  expect(error('--jobs', '0', '--', 'true').code).toBe('INVALID_INPUT');
  expect(error('--', 'true').message).toContain('no commit');
  place.git('commit -q --allow-empty -m start');
  place.sandbox.home.write('broken', '#!/no/such/shell\n', 0o755);
  expect(error('--', '../broken')).toMatchObject({ code: 'NOT_FOUND', jobs: [{ id: id(1), state: 'released' }] });
  expect(place.records().map(({ status }) => status)).toEqual(['open', 'open', 'open']);
});

test('a dozen jobs, from two runs in one clone, each get an issue of their own', async () => {
  const place = solo(issues(14));
  place.git('commit -q --allow-empty -m start');
  place.sync();
  // Each waits until all have started.
  const script = agent(
    place.sandbox,
    'echo $SL_ISSUE >> "$HOME/runs"; until [ $(wc -l < "$HOME/runs") -ge 14 ]; do sleep 0.5; done',
  );
  const runs = await Promise.all(
    ['12', '2'].map((jobs) => place.start(['work', '--jobs', jobs, '--max', jobs, '--', script])),
  );
  expect(runs.map(({ stderr }) => stderr)).toEqual(['', '']);
  expect(new Set(place.sandbox.home.read('runs').trim().split('\n')).size).toBe(14);
  expect(worktreesOf(place)).toEqual([]);
});

test('what a job leaves running is stopped, and what it leaves in a submodule is kept', () => {
  const place = solo(issues(1));
  place.git(`update-index --add --cacheinfo 160000,${'1'.repeat(40)},module`);
  place.git('commit -qm start');
  const script = agent(
    place.sandbox,
    `echo x > module/new; (trap 'touch "$HOME/ended"; exit' TERM; touch "$HOME/up"; sleep 600 & wait) &\nuntil test -e "$HOME/up"; do sleep 0.1; done; exit 1`,
  );
  const [job] = JSON.parse(place.slProcess(['work', '--json', '--', script], { exit: 1 }).stdout).jobs;
  expect([fs.readFileSync(join(job.worktree, 'module/new'), 'utf8'), place.sandbox.home.has('ended')]).toEqual([
    'x\n',
    true,
  ]);
});

test('a worktree that git has half removed stops no sync', () => {
  const { a } = team(1);
  a.git('worktree add -q --detach ../going');
  a.remove('.git/worktrees/going/HEAD');
  expect(a.sl('sync').stderr).toBe('');
});
