import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openIn } from '../../support/library.js';
import { FILE, id, idsOf, issue, issues, SPEC, time } from '../../support/records.js';
import { solo, syncAll, team } from '../../support/sandbox.js';

/** A repository whose export has been seen once, and the notices since. */
async function opened(records = issues(3)) {
  const place = solo(records);
  const notices = [];
  const onNotice = ({ message, hint }) => notices.push(`${message} ${hint}`);
  const ledger = await openIn(place.sandbox, place, { onNotice });
  await ledger.issues.list();
  const create = async (title) => (await ledger.issues.create({ title, spec: SPEC, force: true })).id;
  return { place, ledger, notices, create, list: () => ledger.issues.list() };
}

test('an editor that held the file through a sync changes only what it typed, however often it saves', () => {
  const { sandbox, a, b } = team(2);
  const buffer = b.records();
  a.type(1, { title: 'Typed by a teammate' });
  a.sl(`issue create New --spec ${SPEC}`);
  syncAll(a, b);
  for (const fields of [{ priority: 0 }, { priority: 1, assignee: 'kim' }]) {
    b.save(buffer.with(1, { ...buffer[1], ...fields }));
    b.sync();
  }
  expect(sandbox.published()).toMatchObject([
    { title: 'Typed by a teammate' },
    { priority: 1, assignee: 'kim' },
    {},
    { title: 'New' },
  ]);
  expect(b.json('conflicts list')).toEqual([]);
});

test('a file from a hundred exports ago is a rewind: it changes nothing, and is backed up', async () => {
  const { place, ledger, notices, create, list } = await opened();
  const old = place.read();
  await create('New');
  for (let round = 0; round < 99; round++) await ledger.issues.update(id(1), { notes: `round ${round}` });
  place.write(FILE, old);
  expect(await list()).toMatchObject([{ notes: 'round 98' }, {}, {}, { title: 'New' }]);
  expect(readFileSync(/backup is in (\S+)\./.exec(notices.join())[1], 'utf8')).toBe(old);
});

test('a removed line is a deletion only where its writer must have seen it, and either way it is said', async () => {
  const { place, notices, create, list } = await opened(issues(1));
  const [middle, newest] = [await create('Middle'), await create('Newest')];
  place.save(place.records().filter((record) => record.id !== middle));
  expect(idsOf(await list())).toEqual([id(1), newest]);
  expect(notices.pop()).toMatch(new RegExp(`Deleted ${middle} Middle.*sl restore`));
  place.save(issues(1));
  expect(idsOf(await list())).toEqual([id(1), newest]);
  expect(notices.pop()).toMatch(new RegExp(`lacks ${newest}.*sl issue delete`));
});

test('a value that was typed, or set by a command, can be typed back', async () => {
  const { place, ledger, list } = await opened();
  for (const priority of [0, 2, 0, 2]) {
    place.type(1, { priority });
    expect((await list())[0].priority).toBe(priority);
  }
  await ledger.issues.update(id(2), { priority: 0 });
  place.type(2, { priority: 2 });
  expect((await list())[1].priority).toBe(2);
});

test('a program that moves the time can set a value back, also beside another edit, and that is said', async () => {
  const { place, ledger, notices, list } = await opened(issues(1));
  for (const fields of [{}, { notes: 'beside' }]) {
    await ledger.issues.update(id(1), { priority: 0 });
    place.edit(1, { priority: 2, ...fields });
    expect(await list()).toMatchObject([{ priority: 2, ...fields }]);
    expect(notices.pop()).toContain(`${id(1)} priority is now 2, was 0`);
  }
});

test('an editor that never held a typed value does not undo it', async () => {
  const { place, ledger, list } = await opened();
  const buffer = place.records();
  await ledger.issues.close([id(3)]);
  place.type(1, { priority: 0 });
  await list();
  place.save(buffer.with(1, issue(2, { title: 'Saved' })));
  expect(await list()).toMatchObject([{ priority: 0 }, { title: 'Saved' }, { status: 'closed' }]);
});

test('a removed line that is put back stays deleted, and the notice says how to restore it', () => {
  const { a } = team(1);
  a.save(issues(2));
  a.sl('list');
  a.save(issues(3));
  expect(a.sl('list').stderr).toMatch(new RegExp(`${id(3)} stays deleted[^]*sl restore ${id(3)}`));
  expect(a.json('list')).toHaveLength(2);
});

test('edits count whatever the clock of their writer said', async () => {
  const { place, ledger, list } = await opened();
  const { updated_at } = await ledger.issues.update(id(1), { assignee: 'kim' });
  place.type(1, { title: 'Early', updated_at: time(-18_000) });
  place.type(2, { title: 'Beside it' });
  const listed = await list();
  expect(listed).toMatchObject([{ title: 'Early', assignee: 'kim' }, { title: 'Beside it' }, {}]);
  expect(Date.parse(listed[0].updated_at)).toBeGreaterThan(Date.parse(updated_at));
});

test('a copy that this checkout never held undoes nothing and deletes nothing, but what was typed in it counts', () => {
  const { sandbox, a } = team(1);
  a.sl(`issue close ${id(1)}`);
  a.sl(`issue create New --spec ${SPEC}`);
  a.sync();
  const late = sandbox.clone('late');
  late.sync();
  late.save([issue(1, { assignee: 'kim' }), issue(2), issue(3)]);
  expect(late.json('issue list')).toMatchObject([{ status: 'closed', assignee: 'kim' }, {}, {}, { title: 'New' }]);
});

test('with no base, new ids and newer records are taken in, and every value that loses is stored', async () => {
  const { place, ledger, list } = await opened();
  await ledger.issues.update(id(1), { priority: 0 });
  await ledger.issues.delete([id(3)]);
  place.remove('.git/specledger/exports.json');
  place.save([issue(1, { updated_at: '2999-01-01T00:00:00Z' }), issue(2, { title: 'Same time' }), issue(3), issue(4)]);
  expect(await list()).toMatchObject([{ priority: 2 }, { title: 'Task 2' }, { id: id(4) }]);
  expect(await ledger.conflicts.list()).toMatchObject([
    { field: 'priority', theirs: 0, kept: 'ours' },
    { ours: 'Same time', kept: 'theirs' },
  ]);
});

test('a line that the Go program cannot decode, and so drops, is no deletion', async () => {
  const odd = [{ priority: '1' }, { labels: 'x' }, { closed_at: 'today' }, { definition_of_done: { items: ['x'] } }];
  const { place, list } = await opened([issue(1), issue(2), ...odd.map((fields, index) => issue(3 + index, fields))]);
  place.save([issue(1, { notes: 'from Go' })]);
  expect(idsOf(await list())).toEqual([1, 3, 4, 5, 6].map(id));
});

test('a new or edited line that the Go program could not decode gets a warning', async () => {
  const { place, notices, list } = await opened([issue(1), issue(2, { priority: '1' })]);
  expect(notices.pop()).toMatch(/can't read the line of SL-000002/);
  place.type(1, { priority: '1' });
  await list();
  expect(notices.pop()).toMatch(/can't read the line of SL-000001.*sl doctor/);
});
