import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listen } from '../../../support/library.js';
import { ROOT, solo, team } from '../../../support/sandbox.js';

const PLAN = readFileSync(join(ROOT, 'fixtures/plans/020-ferry-tickets/tasks.md'), 'utf8');
const name = 'specs/020-ferry/tasks.md';
const keysOf = (rows) => rows.map((row) => row.external_ref).join(' ');

async function imported(text, place = solo([])) {
  const { issues, heard } = await listen(place);
  const again = (changed, options = {}) => issues.importPlan(changed, { name, ...options });
  await again(text);
  const listed = async (view) => (await issues.page({ view, all: true, full: true })).rows.map((row) => row.record);
  const all = () => listed('list');
  const find = async (word) => (await all()).find(({ external_ref: key, title }) => (key ?? title).startsWith(word));
  const ready = async () => keysOf(await listed('ready'));
  return { place, issues, heard, again, all, find, ready };
}

test('a file from Windows becomes an epic, phases and tasks, and a second import writes nothing', () => {
  const place = solo([]);
  place.write(name, Buffer.from(`\uFEFF${PLAN.replaceAll('\n', '\r\n')}`, 'utf16le'));
  expect(place.json(`import ${name} --dry-run`)).toMatchObject({ created: 18, closed: 1, dry_run: true });
  const { stdout, stderr } = place.sl(`import ${name}`);
  expect([stdout, stderr]).toEqual([expect.stringMatching(/12 tasks in 5 phases[^]*18 created/), '']);
  const rows = place.json('list --full');
  expect(keysOf(rows).replace(/ +/g, ' ')).toBe(' T002 T003 T004 T005 T006 T007 T008 T008a T009 T010 T011');
  expect(rows.slice(0, 3)).toMatchObject([
    { title: 'Ferry tickets', issue_type: 'epic', spec_context: '020-ferry', closes_with_children: true },
    { title: 'Phase 1: Setup', issue_type: 'feature', parentId: rows[0].id, closes_with_children: true },
    { title: 'Add the formatter', issue_type: 'task', parentId: rows[1].id },
  ]);
  const tip = place.git('rev-parse specledger-sync');
  expect(place.json('import --spec 020-ferry', { input: PLAN })).toMatchObject({ created: 0 });
  expect(place.git('rev-parse specledger-sync')).toBe(tip);
  place.write('My plan/tasks.md', PLAN);
  expect(place.sl(['import', 'My plan/tasks.md'], { exit: 1 }).stderr).toMatch(/"My plan"[^]*--spec/);
});

test('work becomes ready in the order of the plan, as its tasks are ticked', async () => {
  const { again, ready, all } = await imported(PLAN);
  const steps = [];
  for (let text = PLAN, keys; (keys = await ready()); await again(text)) {
    steps.push(keys);
    for (const key of keys.split(' ')) text = text.replace(new RegExp(`\\[ \\](?= \\**${key}\\b)`), '[x]');
  }
  expect(steps).toEqual(['T002 T003', 'T004', 'T005', 'T006 T007 T009', 'T008', 'T008a', 'T010', 'T011']);
  expect(new Set((await all()).map(({ status }) => status))).toEqual(new Set(['closed']));
});

test("a second import brings the plan's changes, and keeps people's", async () => {
  const text =
    '## A\n- [x] T1 Buy\n- [ ] T2 [P] Saw\n- [ ] T3 [P] Plane (depends on T2)\n- [ ] T4 Glue\n- [ ] T5 Wax\n';
  const { issues, again, find, heard, all } = await imported(text);
  const [buy, saw, plane, glue, wax] = await Promise.all(['T1', 'T2', 'T3', 'T4', 'T5'].map(find));
  const other = await issues.create({ title: 'Borrow a plane', spec: '030-tools', priority: 4 });
  await issues.link(other.id, 'blocks', plane.id);
  await issues.update(saw.id, { status: 'in_progress', assignee: 'kim', description: 'Mind the nails' });
  await issues.update(glue.id, { title: 'Glue it well', priority: 3 });
  await issues.update(buy.id, { status: 'open' });
  const long = `Sand ${'é'.repeat(120)}`;
  const result = await again(
    `## A\n- [x] T1 Buy\n- [ ] T2 [P] Saw it\n- [ ] T2a [P] ${long}\n- [ ] T3 [P] Plane\n- [ ] T4 Nail\n`,
  );
  expect(result).toMatchObject({ created: 1, closed: 0, left_plan: [wax.id] });
  expect(heard()).toMatch(new RegExp(`tasks.md:6: the title of ${glue.id}[^]*left the plan[^]*${wax.id}  T5  Wax`));
  expect((await all()).filter(({ external_ref: key }) => key)).toMatchObject([
    { id: buy.id, status: 'open' },
    { id: saw.id, title: 'Saw it', status: 'in_progress', assignee: 'kim', description: 'Mind the nails' },
    { title: expect.stringMatching(/^Sand é+…$/), description: long },
    { id: plane.id, title: 'Plane', blocked_by: [buy.id, other.id] },
    { id: wax.id, status: 'open' },
    { id: glue.id, title: 'Glue it well', priority: 3 },
  ]);
});

test('a new task holds up what follows it, also past closed tasks and in a closed phase', async () => {
  const text = '## A\n- [x] T1 Buy\n## B\n- [x] T2 Saw\n## C\n- [ ] T3 Plane\n- [ ] T4 Glue\n';
  const { issues, again, find, ready, heard } = await imported(text);
  await issues.close([(await find('T3')).id]);
  const longer = text.replace('## B', '- [ ] T8 Dry\n## B').replace('- [ ] T3', '- [ ] T9 Mark\n- [ ] T3');
  await again(longer);
  expect([(await find('A')).status, await ready(), heard()]).toEqual([
    'closed',
    'T8',
    expect.stringContaining('sl reopen'),
  ]);
  await issues.close([(await find('T8')).id]);
  expect([await ready(), (await again(longer)).updated]).toEqual(['T9', 0]);
});

test('closing a task or a phase early does not let the next one overtake open work', async () => {
  const { issues, find, ready } = await imported(
    '## A\n- [ ] T1 a\n- [ ] T2 b\n- [ ] T3 c\n## B\n- [ ] T4 d\n## C\n- [ ] T5 e\n',
  );
  const close = async (...words) => issues.close((await Promise.all(words.map(find))).map(({ id }) => id));
  await close('T2', 'T4', 'B');
  expect(await ready()).toBe('T1');
  await close('T1');
  expect(await ready()).toBe('T3');
});

test('when a plan is numbered anew, each task stays the issue that it was', async () => {
  const { again, find, heard } = await imported('## Phase 1: Hull\n- [x] T1 Saw\n- [ ] T2 Glue (depends on T1)\n');
  const [hull, saw, glue] = await Promise.all(['Phase 1', 'T1', 'T2'].map(find));
  await again('## Phase 1: Yard\n- [ ] T1 Sweep\n## Phase 2: Hull\n- [x] T2 Saw\n- [ ] T3 Glue (depends on T2)\n');
  expect(await Promise.all(['Phase 2', 'T1', 'T2', 'T3'].map(find))).toMatchObject([
    { id: hull.id },
    { title: 'Sweep', status: 'open' },
    { id: saw.id, status: 'closed' },
    { id: glue.id, blocked_by: [saw.id] },
  ]);
  expect(heard()).toContain('tasks.md:4, 5: a task with a new key');
  await again('- [ ] T2 Paint\n');
  expect([(await find('T2')).status, heard()]).toEqual(['closed', expect.stringContaining(`sl reopen ${saw.id}`)]);
});

test('a deleted task stays deleted, but a plan that was deleted whole starts afresh', async () => {
  const text = '- [ ] T1 Buy\n- [ ] T2 Saw\n- [ ] T3 Glue\n';
  const { place, again, find, ready, heard, all } = await imported(text);
  place.sl(`issue delete ${(await find('T2')).id}`);
  expect([(await again(text)).created, await ready(), heard()]).toEqual([
    0,
    'T1',
    expect.stringContaining('sl restore'),
  ]);
  for (const { id } of (await all()).toReversed()) place.sl(`issue delete ${id}`);
  expect((await again(text)).created).toBe(4);
});

test("another file in the spec is a plan of its own, and a sheet's task with the key is taken over", async () => {
  const { issues, again, all } = await imported('# Hull\n- [ ] T1 Saw\n');
  await issues.importCsv('Key,Title,Owner\nT2,Rig,kim\n', { spec: '020-ferry' });
  await again('# Sails\n- [ ] T1 Sew\n- [ ] T2 Rig it\n', { name: 'specs/020-ferry/more.md' });
  const titles = (await all()).map(({ title, assignee }) => assignee ?? title);
  expect(titles).toEqual(['Hull', 'Saw', 'Sails', 'Sew', 'kim']);
  await expect(again('# Notes\n')).rejects.toThrow('has no tasks');
});

test('two clones that import one plan before they sync end with one set of issues', () => {
  const { a, b } = team(2, []);
  a.write(name, PLAN.replace('- [ ] T008a [US1] Take the payment\n', ''));
  a.sl(`import ${name}`);
  for (const clone of [a, b]) {
    clone.write(name, PLAN);
    clone.sl(`import ${name}`);
  }
  for (const clone of [a, b, a]) clone.sync();
  expect([a.json('list --all').length, b.json('conflicts'), keysOf(b.json('ready --full'))]).toEqual([
    18,
    [],
    'T002 T003',
  ]);
});

test('plans from a pipe, or from folders of one name, do not overwrite each other', async () => {
  const { again, all } = await imported('# Hull\n- [ ] T1 Saw\n');
  await again('# Mast\n- [ ] T1 Turn\n', { name: 'old/020-ferry/tasks.md' });
  for (const text of ['# Sails\n- [ ] T1 Sew\n', '# Oars\n- [ ] T1 Carve\n'])
    await again(text, { name: undefined, spec: '020-ferry' });
  expect((await all()).map(({ title }) => title).join(' ')).toBe('Hull Saw Mast Turn Sails Sew Oars Carve');
});

test('two files with no title are two plans', async () => {
  const { again, find } = await imported('# Tasks\n- [ ] T1 Saw\n');
  const saw = await find('T1');
  expect(await again('# Tasks\n- [ ] T1 Sew\n', { name: 'specs/020-ferry/more.md' })).toMatchObject({ created: 2 });
  expect(await find('T1')).toEqual(saw);
});

test('a tick or new words for a task that someone holds are pointed out', async () => {
  const { issues, again, find, heard } = await imported('- [ ] T1 Saw\n- [ ] T2 Glue\n');
  for (const key of ['T1', 'T2']) await issues.update((await find(key)).id, { status: 'in_progress', assignee: 'kim' });
  await again('- [x] T1 Saw\n- [ ] T2 Paint\n');
  expect(heard()).toMatch(/T1 is ticked.*kim had it in progress[^]*T2 has new words, and kim is working/);
});

test('a phase that lost all its tasks closes, and a task whose phase was deleted joins its new one', async () => {
  const { place, again, find, heard } = await imported('## Hull\n- [ ] T1 Saw\n## Deck\n- [ ] T2 Glue\n');
  place.sl(`issue delete ${(await find('Deck')).id}`);
  expect(await again('## Ship\n- [ ] T1 Saw\n- [ ] T2 Glue\n')).toMatchObject({ left_plan: [], problems: [] });
  const [hull, ship, glue] = await Promise.all(['Hull', 'Ship', 'T2'].map(find));
  expect([hull.status, glue.parentId, heard()]).toEqual(['closed', ship.id, '']);
});
