import { expect, test } from 'vitest';
import { listen } from '../../../support/library.js';
import { id, issue, SPEC, time } from '../../../support/records.js';
import { solo } from '../../../support/sandbox.js';

test("with SpecLedger's defaults, a child has the branch's spec, or else its parent's", async () => {
  const place = solo();
  const { issues } = await listen(place);
  expect((await issues.create({ title: 'Child', parent: id(1) })).spec_context).toBe(SPEC);
  place.git('checkout -qb 020-branch');
  expect((await issues.create({ title: 'Other', parent: id(1) })).spec_context).toBe('020-branch');
});

test("a discovery that goes to the default spec names its source's", async () => {
  const { issues, heard } = await listen(solo());
  const found = { discoveredFrom: [id(1)], inferSpec: true };
  const made = await issues.create({ title: 'Found', ...found });
  expect(heard()).toMatch(
    new RegExp(`default spec 000-inbox. ${id(1)} is in ${SPEC}.*sl update ${made.id} --spec ${SPEC}`),
  );
  await issues.create({ title: 'Meant for the inbox', ...found, spec: '000-inbox' });
  await issues.create({ title: 'From the inbox', ...found, discoveredFrom: [made.id] });
  expect(heard()).toBe('');
});

test('notes that are replaced or cleared are told, and notes that are added to are not', async () => {
  const { issues, heard } = await listen(solo());
  for (const changes of [
    { notes: 'one' },
    { notes: 'one\ntwo' },
    { notes: 'zero\none\ntwo' },
    { appendNotes: 'three' },
  ])
    await issues.update(id(1), changes);
  expect(heard()).toBe('');
  for (const notes of ['ok', 'token expired', '']) {
    await issues.update(id(1), { notes });
    expect(heard()).toMatch(/replaced the notes of SL-000001.*--append-notes.*sl log SL-000001/);
  }
});

test('an assignee who is nearly a known person gets a suggestion, and is stored as typed', async () => {
  const place = solo([
    issue(1),
    issue(2, { assignee: 'Raj Dev' }),
    issue(3, { assignee: 'Zoë Hart', status: 'closed', closed_at: time(1) }),
    issue(4, { assignee: 'agent-1' }),
  ]);
  await (await listen(place, 'Kim Lee')).issues.comment(id(1), 'Hello');
  place.git(['commit', '-q', '--allow-empty', '-m', 'Code', '--author', 'Omar Said <o@example.com>']);
  const { issues, heard } = await listen(place);
  const cases = {
    omar: 'Omar Said',
    'ann-2': '',
    raj: 'Raj Dev',
    zoë: 'Zoë Hart',
    kim: 'Kim Lee',
    anne: 'ann',
    'RAJ DEV': '',
    'agent-2': '',
    Stranger: '',
  };
  for (const [assignee, meant] of Object.entries(cases)) {
    expect((await issues.update(id(1), { assignee })).assignee).toBe(assignee);
    expect([assignee, /Did you mean (.*?)\?/.exec(heard())?.[1] ?? '']).toEqual([assignee, meant]);
  }
  const made = await issues.create({ title: 'New', spec: SPEC, assignee: 'raj' });
  expect(heard()).toContain(`sl update ${made.id} --assignee 'Raj Dev'`);
  await issues.updateAll([id(1), id(4)], { assignee: 'Raj Dve' });
  expect(heard()).toContain(`sl update ${id(1)} ${id(4)} --assignee 'Raj Dev'`);
});

test("a form's values are cleaned as the command line's are", async () => {
  const { issues } = await listen(solo([issue(1, { issue_type: 'chore' }), issue(2)]));
  const seen = await issues.get(id(1));
  const values = { ...seen, assignee: '@me', priority: 'P0', labels: 'a, b', parentId: '000002', title: ' New ' };
  const { issue: saved } = await issues.save(id(1), { seen, values });
  expect(saved).toMatchObject({ assignee: 'ann', priority: 0, labels: ['a', 'b'], parentId: id(2), title: 'New' });

  await issues.update(id(1), { priority: 4 });
  const again = await issues.save(id(1), { seen: saved, values: { priority: '0', assignee: 'bob ' } });
  expect(again).toMatchObject({ issue: { priority: 4, assignee: 'bob', issue_type: 'chore' }, conflicts: [] });
});

test("a claim warns of an external blocker that can't be looked up", async () => {
  const waits = (number, blocker) => issue(number, { blocked_by: [`external:${blocker}`] });
  const place = solo([
    waits(1, `nowhere:${id(1)}`),
    waits(2, `api:${id(9)}`),
    waits(3, `api:${id(1)}`),
    issue(4, { parentId: id(1) }),
  ]);
  const other = place.sandbox.repository('api');
  other.save([issue(1, { status: 'closed', closed_at: time(1) })]);
  place.sl(`config set external_projects.api ${other.dir}`);
  const { issues, heard } = await listen(place);
  for (const [number, unknown] of [
    [4, 'nowhere'],
    [1, 'nowhere'],
    [2, 'api'],
    [3, undefined],
  ]) {
    await issues.claim(id(number));
    expect(/waits for external:(\w+):.* can't be looked up/.exec(heard())?.[1]).toBe(unknown);
  }
});

test("a write with a new assignee succeeds although the code's commits can't be read", async () => {
  const place = solo();
  const { issues, heard } = await listen(place);
  await issues.list();
  place.write('.git/refs/heads/broken', `${'1'.repeat(40)}\n`);
  expect((await issues.update(id(1), { assignee: 'Stranger' })).assignee).toBe('Stranger');
  expect(heard()).toContain("The code's commits were not searched");
});
