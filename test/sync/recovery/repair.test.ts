import { expect, test } from 'vitest';
import {
  expectGitWorks,
  flipInPack,
  HARMS,
  loosen,
  objectFile,
  objectFindings,
  packsOf,
} from '../../support/damage.js';
import { BRANCH, FILE, id } from '../../support/records.js';
import { solo, team } from '../../support/sandbox.js';
import { scenario } from '../../support/scenario.js';

const priorities = (records) => records.map(({ priority }) => priority);
const harm = (place, how: keyof typeof HARMS, ...names: string[]) => {
  for (const oid of place.git(['rev-parse', ...names]).split('\n')) HARMS[how](place, objectFile(oid));
};

/** One published commit, and two that are not. */
const ahead = scenario(() => {
  const { sandbox, a } = team(1);
  for (const number of [1, 2]) a.sl(`update ${id(number)} -p 0`);
  loosen(a);
  return { sandbox, a, tip: a.git(`rev-parse ${BRANCH}`) };
});

test('after a power cut, errors name the damage, and the very objects come back with no remote', () => {
  const { sandbox, a, tip } = ahead();
  harm(a, 'emptied', BRANCH, `${BRANCH}^{tree}`, `${BRANCH}:${FILE}`, `${BRANCH}~1:${FILE}`);
  for (const command of ['sync', 'log'])
    expect(a.error(command)).toMatchObject({
      code: 'GIT_FAILED',
      message: expect.stringMatching(/^This clone is damaged: [^\n]*$/),
      hint: expect.stringContaining('sl doctor --fix'),
    });
  expect(objectFindings(a)).toMatch(/^fault: This clone is damaged/);
  expect(objectFindings(a, '--fix --offline')).toMatch(/^fixed: .*\nok: No branch lost anything/);
  expectGitWorks(a);
  expect([a.sync().commit, priorities(sandbox.published())]).toEqual([tip, [0, 0, 2]]);
});

test('a push of a lost folder is no refusal; its step joins the next commit, also after a kill, and tags follow', () => {
  const { sandbox, a } = ahead();
  a.sl('tag release');
  a.git(`update-ref refs/specledger/rewritten/old/local ${BRANCH}~1`);
  a.git(`checkout -qf ${BRANCH}`);
  a.git('checkout -q main');
  harm(a, 'removed', `${BRANCH}~2:specledger`);
  expect([a.error('sync').code, a.has('.git/specledger/last-refusal.json')]).toEqual(['GIT_FAILED', false]);

  const real = a.run('sh', ['-c', 'command -v git']).stdout.trim();
  const env = { PATH: `${a.path('../bin')}:${process.env.PATH}` };
  // In the middle of the repair, and then after it, before its losses are told.
  for (const step of ['reflog', 'prune-packed']) {
    a.script('../bin/git', `case " $* " in *" ${step} "*) kill -9 $PPID $$;; esac\nexec ${real} "$@"`);
    expect(a.sl('doctor --fix', { env, exit: 'any' }).signal).toBe('SIGKILL');
  }
  expect(objectFindings(a, '--fix')).toMatch(/^note: [^]*specledger\/ as of \w{8}[^]*is as it was[^]*The backup/);
  expectGitWorks(a);
  a.sync();
  expect(priorities(sandbox.published())).toEqual([0, 0, 2]);
  expect(a.json('tag')).toMatchObject([{ commit: sandbox.remote.git(`rev-parse ${BRANCH}~2`) }]);
});

test('a broken pack is fetched again, and nothing is given up while the remote is down', () => {
  const { sandbox, a } = team(1);
  a.sl(`update ${id(1)} -p 1`);
  a.sync();
  const code = packsOf(a);
  a.sl('doctor --fix --offline');
  a.sl(`update ${id(1)} -p 0`);
  const tip = a.git(`rev-parse ${BRANCH}`);
  for (const pack of packsOf(a)) if (!code.includes(pack)) HARMS.emptied(a, pack);
  a.git('remote set-url origin ../gone.git');
  expect(objectFindings(a, '--fix')).toMatch(/^fault: This clone has lost objects that origin has[^]*--offline/);
  a.git('remote set-url origin ../remote.git');
  expect(objectFindings(a, '--fix')).toContain('No branch lost anything');
  expectGitWorks(a);
  expect([a.sync().commit, sandbox.tip()]).toEqual([tip, tip]);
});

test.each([`${BRANCH}:${FILE}`, `${BRANCH}~1`, `${BRANCH}~2^{tree}`])(
  'a bad byte in %s, in a pack that has the code too, costs neither the ledger nor the code',
  (name) => {
    const { a, tip } = ahead();
    const unreachable = a.git('hash-object -w --stdin', { input: 'A stash that was dropped' });
    a.git('repack -adkq');
    flipInPack(a, name);
    expect(objectFindings(a)).toMatch(/^fault: This clone is damaged[^\n]*$/);
    expect(objectFindings(a, '--fix')).not.toContain('fault');
    a.git(`cat-file -e ${unreachable}`);
    expectGitWorks(a);
    expect([priorities(a.json('list')), a.git('show main:code.txt')]).toEqual([[0, 0, 2], 'code']);
    if (name !== `${BRANCH}~1`) expect(a.sync().commit).toBe(tip);
  },
);

test("a pack in which the user's code can't be read is left alone", () => {
  const { a } = ahead();
  a.git('repack -adq');
  const packs = packsOf(a);
  flipInPack(a, 'main');
  expect(objectFindings(a, '--fix --offline')).toContain('of your own');
  expect(packsOf(a)).toEqual(expect.arrayContaining(packs));
});

/** Unpushed code and the ledger, in one pack. */
const packedTogether = scenario(() => {
  const { sandbox, a, tip } = ahead();
  a.write('code.txt', 'Only here');
  a.git('commit -qam Unpushed');
  a.git('repack -adq');
  return { sandbox, a, tip, index: packsOf(a)[0].replace(/pack$/, 'idx') };
});

test.each(['garbled', 'emptied', 'removed'] as const)("a pack's index that is %s is made again", (how) => {
  const { a, tip, index } = packedTogether();
  HARMS[how](a, index);
  expect(objectFindings(a, '--fix --offline')).toMatch(/^fixed: /);
  expectGitWorks(a);
  expect([a.git('show main:code.txt'), a.git(`rev-parse ${BRANCH}`)]).toEqual(['Only here', tip]);
});

test("a pack with the user's code stays if its index is broken too, or if copying out of it fails", () => {
  const { a, index } = packedTogether();
  const packs = packsOf(a);
  flipInPack(a, `${BRANCH}:${FILE}`);
  const real = a.run('sh', ['-c', 'command -v git']).stdout.trim();
  const env = { PATH: `${a.path('../bin')}:${process.env.PATH}` };
  for (const words of ['No space left on device', 'Out of memory']) {
    const refusal = `echo "fatal: ${words}" >&2; exit 128`;
    a.script('../bin/git', `case "$PWD $*" in */repair/*" pack-objects "*) ${refusal};; esac\nexec ${real} "$@"`);
    expect(objectFindings(a, '--fix --offline', { env })).toMatch(/^fault: .*(?:No space|could not copy)/);
    expect(packsOf(a)).toEqual(packs);
  }
  HARMS.unsealed(a, index);
  expect(objectFindings(a, '--fix --offline')).toContain('of your own');
  expect(a.git('show main:code.txt')).toBe('Only here');
});

test('bytes after the end of an object are damage too', () => {
  const { a, tip } = ahead();
  harm(a, 'extended', `${BRANCH}:${FILE}`);
  expect(objectFindings(a, '--fix')).toMatch(/^fixed: This clone is damaged/);
  expectGitWorks(a);
  expect(a.sync().commit).toBe(tip);
});

const withPackedRefs = scenario(() => {
  const { sandbox, a } = team(1);
  a.git('pack-refs --all');
  a.sl(`update ${id(1)} -p 0`);
  a.sync();
  a.sl(`update ${id(2)} -p 0`);
  return { sandbox, a };
});

test.each([
  `refs/heads/${BRANCH}`,
  `refs/specledger/synced/origin/${BRANCH}`,
  `refs/remotes/origin/${BRANCH}`,
  'worktrees/specledger.ledger/commondir',
])('a sync mends %s when it is full of zeros, though packed-refs has an older commit', (file) => {
  const { sandbox, a } = withPackedRefs();
  HARMS.zeroed(a, `.git/${file}`);
  a.sync();
  expect(priorities(sandbox.published())).toEqual([0, 0, 2]);
  expectGitWorks(a);
});

test('the doctor mends the broken refs that no command meets', () => {
  const { a } = team(1);
  a.sl('branch create plan');
  a.git(`update-ref refs/specledger/rewritten/old/local ${BRANCH}`);
  const tip = a.git(`rev-parse ${BRANCH}--plan`);
  for (const ref of [`heads/${BRANCH}--plan`, 'specledger/rewritten/old/local']) HARMS.zeroed(a, `.git/refs/${ref}`);
  expect(objectFindings(a, '--fix')).toMatch(/^fixed: This clone is damaged: git can't read 2 of/);
  expect(a.git(`rev-parse ${BRANCH}--plan`)).toBe(tip);
  expectGitWorks(a);
});

test('when all of the last write is emptied, the commits before it stay, and its loss is told', () => {
  const { a } = ahead();
  harm(a, 'emptied', BRANCH, `${BRANCH}^{tree}`, `${BRANCH}:${FILE}`);
  const inGit = [`refs/heads/${BRANCH}`, 'worktrees/specledger.ledger/HEAD', 'specledger/worktree.json'];
  for (const file of [FILE, ...inGit.map((name) => `.git/${name}`)]) HARMS.emptied(a, file);
  expect(a.error('list').hint).toContain('sl doctor --fix');
  expect(objectFindings(a, '--fix')).toMatch(/the commit \w{8} \(Update SL-000002/);
  expect(priorities(a.json('list'))).toEqual([0, 2, 2]);
  expectGitWorks(a);
});

test("a tag of the user's on the damaged history is named", () => {
  const { a } = ahead();
  a.git(`tag -a -m Mine mine ${BRANCH}`);
  harm(a, 'removed', `${BRANCH}~1`);
  expect(objectFindings(a, '--fix')).toMatch(/still lead to what is lost:\n  refs\/tags\/mine/);
});

test("what only the hidden worktree's index names is the ledger's, and one repair is enough", () => {
  const { a } = ahead();
  harm(a, 'emptied', BRANCH, `${BRANCH}^{tree}`, `${BRANCH}:${FILE}`);
  for (const name of ['worktree', 'worktree.json']) a.remove(`.git/specledger/${name}`);
  a.type(3, { priority: 1 });
  expect(objectFindings(a, '--fix')).not.toContain('fault');
  expectGitWorks(a);
});

test('with the newest commit and the worktree gone, the export brings its change back', () => {
  const place = solo();
  for (const number of [1, 2]) place.sl(`update ${id(number)} -p 0`);
  loosen(place);
  place.git('commit-graph write --reachable');
  place.remove('.git/specledger/worktree.json');
  harm(place, 'removed', BRANCH);
  expect(objectFindings(place, '--fix')).toMatch(/the commit \w{8} \(Update SL-000002[^]*The last changes/);
  expectGitWorks(place);
  expect(place.git(`show ${BRANCH}:${FILE}`).match(/"priority":0/g)).toHaveLength(2);
});

test("damage to the user's own objects and refs is named, and left alone", () => {
  const { a } = team(1);
  loosen(a);
  const file = objectFile(a.git('rev-parse main:code.txt'));
  HARMS.emptied(a, file);
  a.write('.git/refs/heads/feature', `${'1'.repeat(40)}\n`);
  const said = objectFindings(a, '--fix --offline');
  expect(said).toMatch(/^ok: .*\nfault: These refs or files of your own/);
  expect(said).toContain(`refs/heads/feature\n  ${file}`);
  expect([a.has(file), a.has('.git/refs/heads/feature')]).toEqual([true, true]);
});

test('what a partial or a shallow clone lacks is no damage, and is not fetched', () => {
  const { sandbox, a } = ahead();
  a.sync();
  sandbox.remote.git('config uploadpack.allowFilter true');
  for (const [name, flags] of Object.entries({
    partial: '--filter=blob:none',
    shallow: '--depth 1 --no-single-branch',
  })) {
    const clone = sandbox.clone(name, flags);
    clone.sl('list');
    const missing = () => clone.git(`rev-list --objects --missing=print ${BRANCH}`).match(/^\?/gm)?.length;
    const before = missing();
    expect([objectFindings(clone, '--offline'), missing()]).toEqual([expect.stringMatching(/^ok: [^\n]*$/), before]);
  }
});

test("a lost commit that can't be made again as it was gets a copy, with the subject that the reflog has", () => {
  const { a } = ahead();
  a.sl(`update ${id(3)} -p 0 --actor ann`);
  harm(a, 'removed', BRANCH);
  expect(objectFindings(a, '--fix')).toContain('is as it was');
  expect(a.git(`log -1 --format=%s ${BRANCH}`)).toContain(`Update ${id(3)}`);
  expect(priorities(a.json('list'))).toEqual([0, 0, 0]);
  expectGitWorks(a);
});

test('a published file that is lost for good is left out of a copy, and the next sync is announced', () => {
  const { a } = ahead();
  a.sync();
  a.remove('.git/specledger/earlier');
  harm(a, 'removed', `${BRANCH}~2:${FILE}`);
  expect(objectFindings(a, '--fix --offline')).toMatch(/issues.jsonl as of[^]*Published commits were copied/);
  expect(priorities(a.json('list'))).toEqual([0, 0, 2]);
  expectGitWorks(a);
});

test('a multi-pack index that lists a broken pack goes with it', () => {
  const { a, tip } = packedTogether();
  a.git('multi-pack-index write');
  flipInPack(a, `${BRANCH}:${FILE}`);
  expect(objectFindings(a, '--fix --offline')).not.toContain('fault');
  expectGitWorks(a);
  expect([a.git('show main:code.txt'), a.git(`rev-parse ${BRANCH}`)]).toEqual(['Only here', tip]);
});

test('a checkout of a sync branch that is set back gets an index that git can read', () => {
  const { sandbox, a } = ahead();
  a.git(`worktree add -q ../ledger ${BRANCH}`);
  a.remove('.git/specledger/worktree.json');
  harm(a, 'removed', BRANCH, `${BRANCH}^{tree}`);
  expect(objectFindings(a, '--fix --offline')).toContain('The last changes');
  expectGitWorks(a);
  expect(priorities(sandbox.home.at('ledger').json('list'))).toEqual([0, 0, 2]);
});
