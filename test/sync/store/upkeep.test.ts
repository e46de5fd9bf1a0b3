import { readdirSync, rmSync } from 'node:fs';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { weightOf } from '../../../sync/git/growth.js';
import { runDueUpkeep, runUpkeep } from '../../../sync/store/upkeep/run.js';
import { prepare } from '../../support/prepared.js';
import { BRANCH, FILE, id, issue, issues, toJsonl } from '../../support/records.js';
import { ROOT, Sandbox, solo, team, upkeepOf } from '../../support/sandbox.js';
import { repoAt } from '../git/repo.js';

const MB = 2 ** 20;
const DIGITS = Buffer.from('0123456789abcdefghijklmnopqrstuvwxyz');
const UPKEEP = '.git/specledger/upkeep';
const INTERFERE = `${ROOT}/test/support/interfere.cjs`;
const PROCESS = `${ROOT}/dist/cli/upkeep.cjs`;

const packsOf = (place) => readdirSync(place.path('.git/objects/pack')).filter((name) => name.endsWith('.pack'));
const looseIn = (place) => Number.parseInt(place.git('count-objects'), 10);
const allObjects = (place) => place.git('cat-file --batch-all-objects --batch-check=%(objectname)').split('\n');
const sizeFinding = (place, flags = '') =>
  place.json(`doctor --offline ${flags}`).findings.findLast(({ check }) => check === 'size');

/** Text that does not compress, and is the same in each run. */
function noise(seed, length) {
  let state = seed * 7919 + 1;
  const next = () => DIGITS[(state = (state * 48_271) % 2_147_483_647) % DIGITS.length];
  return Buffer.from(new Uint8Array(length).map(next)).toString();
}

/** A clone with a pack from upkeep, one from a fetch, loose objects, and a commit that a replay left behind. */
function usedClone() {
  const sandbox = new Sandbox();
  prepare(sandbox, 'used clone', () => {
    const a = sandbox.host().clone('a');
    a.save(issues(3));
    a.sync();
    const b = sandbox.clone('b');
    a.sl('doctor --offline --fix');
    b.sl(`update ${id(2)} -p 0`);
    b.sync();
    a.sl(`update ${id(1)} -p 0`);
    a.sync();
  });
  return { sandbox, a: sandbox.home.at('a') };
}

test.each([
  ['tiny commits', 100, 1],
  ['commits of a 1 MB file', 24, MB],
  ['commits of a huge file', 8, 200 * MB],
])('upkeep is due after so many %s: %i', (_, commits, bytes) => {
  expect(weightOf(commits - 1, bytes)).toBeLessThan(24 * MB);
  expect(weightOf(commits, bytes)).toBeGreaterThanOrEqual(24 * MB);
});

test('a clone that writes a large file, and one that fetches it with git, keep one copy of it', async () => {
  const records = Array.from({ length: 64 }, (_, n) => issue(n + 1, { description: noise(n, 50_000) }));
  const { a, b } = team(2, records);
  for (let n = 1; n <= 8; n++) a.sl(`update ${id(n)} -p 0`);
  a.sync();
  b.git('fetch -q');
  expect(looseIn(b)).toBeGreaterThan(30);
  b.sync();
  for (const clone of [a, b]) {
    await upkeepOf(clone);
    const [loose, packed] = [/^size: (\d+)/m, /^size-pack: (\d+)/m].map((line) =>
      line.exec(clone.git('count-objects -v')),
    );
    expect(Number(loose[1]) + Number(packed[1])).toBeLessThan(clone === a ? 8000 : 5000);
    clone.git('fsck --strict');
  }
  b.write('../trace', '');
  expect(b.json(`log ${id(8)}`, { env: { GIT_TRACE: b.path('../trace') } })).toHaveLength(2);
  expect(b.read('../trace')).not.toContain('diff-tree');
});

test('each spec is stored as differences from its own versions, also after a fetch', () => {
  const sandbox = new Sandbox().host();
  const a = sandbox.clone('a');
  const fileOf = (spec, round) =>
    toJsonl([issue(spec + 1, { spec_context: `${100 + spec}-x`, description: noise(spec, 20_000 + 100 * round) })]);
  for (let round = 0; round < 6; round++) {
    for (let spec = 0; spec < 30; spec++) a.write(`specledger/${100 + spec}-x/issues.jsonl`, fileOf(spec, round));
    a.sl('sync --no-push');
  }
  const b = sandbox.clone('b');
  a.sync();
  b.git('config core.bigFileThreshold 1k');
  b.sync();
  runUpkeep(repoAt(b), BRANCH);
  // One version of each takes 400 KB.
  expect(Number(/^size-pack: (\d+)/m.exec(b.git('count-objects -v'))[1])).toBeLessThan(550);
});

test("packing joins our packs, drops no object, and leaves the user's alone", () => {
  const { a } = usedClone();
  const [clonedPack] = packsOf(a.sandbox.clone('code', '--single-branch'));
  a.write('unsaved.txt', 'not committed yet');
  const staged = a.git('hash-object -w unsaved.txt');
  const before = allObjects(a);
  expect(sizeFinding(a, '--fix')).toMatchObject({ level: 'ok', message: expect.stringMatching(/takes \d+ KB in/) });
  expect(allObjects(a)).toEqual(before);
  expect(packsOf(a)).toHaveLength(2);
  expect(packsOf(a)).toContain(clonedPack);
  expect(looseIn(a)).toBe(1);
  expect(a.has(`.git/objects/${staged.slice(0, 2)}/${staged.slice(2)}`)).toBe(true);
});

test.each([
  [
    'a .keep file',
    (place) => packsOf(place).forEach((name) => place.write(`.git/objects/pack/${name.slice(0, -4)}keep`, '')),
  ],
  ['a multi-pack index', (place) => place.git('multi-pack-index write')],
  ['a running git gc', (place) => place.write('.git/gc.pid', `${process.pid} here`)],
  ['extensions.preciousObjects', (place) => place.git('config extensions.preciousObjects true')],
])('no pack is removed beside %s', (_, hold) => {
  const { a } = usedClone();
  hold(a);
  const before = packsOf(a);
  runUpkeep(repoAt(a), BRANCH);
  expect(packsOf(a)).toEqual(expect.arrayContaining(before));
  a.git('fsck --strict');
});

test('a partial clone stays one, and packing fetches nothing', () => {
  const { sandbox, a } = team(1);
  sandbox.remote.git('config uploadpack.allowFilter true');
  const thin = sandbox.clone('thin', '--filter=blob:none');
  for (const word of ['one', 'two', 'three']) {
    a.sl(`update ${id(1)} --notes ${word}`);
    a.sync();
    thin.git('fetch -q');
  }
  thin.sl(`update ${id(2)} -p 0`);
  const before = allObjects(thin);
  thin.write(`${UPKEEP}/due-1`, '');
  runDueUpkeep(repoAt(thin), BRANCH);
  expect(allObjects(thin)).toEqual(before);
  expect(looseIn(thin)).toBe(0);
  thin.git('fsck --strict');
  thin.git('gc -q');
  expect(thin.sync().pushed).toBe(true);
});

test('after a kill at any step, git finds no fault, and the next run finishes', () => {
  const { sandbox, a } = usedClone();
  a.write(`${UPKEEP}/due-1`, '');
  const before = allObjects(a);
  let step = 1;
  for (; ; step++) {
    sandbox.home.run('cp', ['-a', a.dir, `copy-${step}`]);
    const copy = sandbox.home.at(`copy-${step}`);
    const env = { KILL_AT_STEP: String(step) };
    const { signal } = copy.run(process.execPath, ['--require', INTERFERE, PROCESS, BRANCH], { env, exit: 'any' });
    if (!signal) break;
    copy.git('fsck --strict');
    runDueUpkeep(repoAt(copy), BRANCH);
    expect([allObjects(copy), packsOf(copy).length, looseIn(copy)]).toEqual([before, 2, 0]);
    expect(copy.git('count-objects -v')).toContain('garbage: 0');
  }
  expect(step).toBeGreaterThan(8);
});

test("it is safe beside the user's git gc and our own writes", async () => {
  const { sandbox, a } = usedClone();
  const start = (program, args) => execa(program, args, { cwd: a.dir, env: sandbox.env, extendEnv: false });
  for (let round = 0; round < 4; round++) {
    a.write(`${UPKEEP}/due-${round}`, '');
    const write = a.start(`update ${id(3)} --notes round-${round}`);
    await Promise.all([start(process.execPath, [PROCESS, BRANCH]), start('git', ['gc', '-q']), write]);
    expect((await write).exitCode).toBe(0);
    a.git('fsck --strict');
  }
  expect(a.json(`log ${id(3)}`)).toHaveLength(5);
});

test('a clone that an earlier version let grow is packed after its next sync', async () => {
  const { a } = team(1);
  const commit = (n) =>
    `commit refs/heads/${BRANCH}\ncommitter t <t@example.com> ${n} +0000\ndata 9\n[skip ci]\n` +
    `${n === 1 ? `from ${a.git(`rev-parse ${BRANCH}`)}\n` : ''}M 100644 inline ${FILE}\n` +
    `data <<END\n${toJsonl(issues(3).map((record) => ({ ...record, notes: `${n}` })))}END\n`;
  const input = Array.from({ length: 100 }, (_, n) => commit(n + 1)).join('');
  a.git('-c fastimport.unpackLimit=9999 fast-import --quiet', { input });
  a.sync('--dry-run');
  rmSync(a.path(UPKEEP), { recursive: true });
  a.write('.git/specledger/pieces/old', '');
  a.sync();
  await upkeepOf(a);
  expect([looseIn(a), a.has('.git/specledger/pieces')]).toEqual([0, false]);
});

test('upkeep that keeps failing is told, and doctor --fix catches up', async () => {
  const place = solo();
  place.sl('sync');
  place.git('config pack.indexVersion 9');
  const growAndWrite = (notes) => {
    place.write(`${UPKEEP}/growth`, `${24 * MB}\n`);
    return place.sl(`update ${id(1)} --append-notes ${notes}`).stderr;
  };
  for (const name of ['due-1', 'due-2', 'due-3']) place.write(`${UPKEEP}/${name}`, '');
  place.run(process.execPath, [PROCESS, BRANCH], { exit: 1 });
  expect(sizeFinding(place)).toMatchObject({ level: 'note', message: expect.stringContaining('Packing it failed') });
  place.git('config --unset pack.indexVersion');
  expect(growAndWrite('one')).toMatch(/has not finished lately.*indexversion[^]*doctor --fix/i);
  await upkeepOf(place);
  expect(growAndWrite('two')).toBe('');
  await upkeepOf(place);
  expect(sizeFinding(place, '--fix').level).toBe('ok');
  expect(looseIn(place)).toBe(0);
});

test('a sync adds what it brought and sent to the index of history', () => {
  const { a } = usedClone();
  a.write('../trace', '');
  for (const number of [1, 2]) a.sl(`blame ${id(number)}`, { env: { GIT_TRACE: a.path('../trace') } });
  expect(a.read('../trace')).not.toContain('diff-tree');
});

test('junk among the notes of upkeep stops no command, and what keeps it from counting is told', () => {
  const place = solo();
  place.sl('sync');
  place.remove(UPKEEP);
  place.write(UPKEEP, 'in the way');
  expect(place.sl(`update ${id(1)} -p 0`).stderr).toBe('');
  place.write(`${UPKEEP}/due-1/junk`, '');
  place.run(process.execPath, [PROCESS, BRANCH], { timeout: 30_000 });
  place.remove(UPKEEP);
  for (const name of ['growth', 'lock']) place.write(`${UPKEEP}/${name}/junk`, '');
  expect(place.sl(`update ${id(1)} -p 1`).stderr).toMatch(/were not packed.*growth/);
  expect(sizeFinding(place, '--fix')).toMatchObject({ level: 'note', message: expect.stringContaining('failed') });
});

test.each(['pack-objects', 'diff-tree'])('a clone that is deleted just after git %s stays deleted', (command) => {
  const { sandbox, a } = usedClone();
  a.sl(`update ${id(3)} -p 0`);
  a.write(`${UPKEEP}/due-1`, '');
  const real = a.run('sh', ['-c', 'command -v git']).stdout.trim();
  sandbox.home.script('bin/git', `${real} "$@" || exit; case "$*" in *${command}*) rm -rf '${a.path('.git')}';; esac`);
  const env = { PATH: `${sandbox.home.path('bin')}:${process.env.PATH}` };
  a.run(process.execPath, [PROCESS, BRANCH], { env, exit: 'any' });
  expect(a.has('.git')).toBe(false);
});
