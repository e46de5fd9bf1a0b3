import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FILE, id, idsOf, issue, issues, SPEC, time } from '../../support/records.js';
import { solo, syncAll, team } from '../../support/sandbox.js';

/** A repository whose export has been seen once. `listed` keeps what the command said in `place.said`. */
function opened(records = issues(3)) {
  const place = solo(records);
  listed(place);
  return place;
}

function listed(place) {
  const { stdout, stderr } = place.sl('issue list --json');
  place.said = stderr;
  return JSON.parse(stdout);
}

const create = (place, title) => place.json(`issue create ${title} --spec ${SPEC} --force`).id;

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

test('a file from a hundred exports ago is a rewind: it changes nothing, and is backed up', () => {
  const place = opened();
  const old = place.read();
  create(place, 'New');
  for (let round = 0; round < 99; round++) place.sl(['update', id(1), '--notes', `round ${round}`]);
  place.write(FILE, old);
  expect(listed(place)).toMatchObject([{ notes: 'round 98' }, {}, {}, { title: 'New' }]);
  expect(readFileSync(/backup is in (\S+)\./.exec(place.said)[1], 'utf8')).toBe(old);
});

test('a removed line is a deletion only where its writer must have seen it, and either way it is said', () => {
  const place = opened(issues(1));
  const [middle, newest] = [create(place, 'Middle'), create(place, 'Newest')];
  place.save(place.records().filter((record) => record.id !== middle));
  expect(idsOf(listed(place))).toEqual([id(1), newest]);
  expect(place.said).toMatch(new RegExp(`Deleted ${middle} Middle.*sl restore`));
  place.save(issues(1));
  expect(idsOf(listed(place))).toEqual([id(1), newest]);
  expect(place.said).toMatch(new RegExp(`lacks ${newest}.*sl issue delete`));
});

test('a value that was typed, or set by a command, can be typed back', () => {
  const place = opened();
  for (const priority of [0, 2, 0, 2]) {
    place.type(1, { priority });
    expect(listed(place)[0].priority).toBe(priority);
  }
  place.sl(`update ${id(2)} -p 0`);
  place.type(2, { priority: 2 });
  expect(listed(place)[1].priority).toBe(2);
});

test('a program that moves the time can set a value back, also beside another edit, and that is said', () => {
  const place = opened(issues(1));
  for (const fields of [{}, { notes: 'beside' }]) {
    place.sl(`update ${id(1)} -p 0`);
    place.edit(1, { priority: 2, ...fields });
    expect(listed(place)).toMatchObject([{ priority: 2, ...fields }]);
    expect(place.said).toContain(`${id(1)} priority is now 2, was 0`);
  }
});

test('an editor that never held a typed value does not undo it', () => {
  const place = opened();
  const buffer = place.records();
  place.sl(`issue close ${id(3)}`);
  place.type(1, { priority: 0 });
  listed(place);
  place.save(buffer.with(1, issue(2, { title: 'Saved' })));
  expect(listed(place)).toMatchObject([{ priority: 0 }, { title: 'Saved' }, { status: 'closed' }]);
});

test('a removed line that is put back stays deleted, and the notice says how to restore it', () => {
  const { a } = team(1);
  a.save(issues(2));
  a.sl('list');
  a.save(issues(3));
  expect(a.sl('list').stderr).toMatch(new RegExp(`${id(3)} stays deleted[^]*sl restore ${id(3)}`));
  expect(a.json('list')).toHaveLength(2);
});

test('edits count whatever the clock of their writer said', () => {
  const place = opened();
  const { updated_at } = place.json(`issue update ${id(1)} -a kim`);
  place.type(1, { title: 'Early', updated_at: time(-18_000) });
  place.type(2, { title: 'Beside it' });
  const records = listed(place);
  expect(records).toMatchObject([{ title: 'Early', assignee: 'kim' }, { title: 'Beside it' }, {}]);
  expect(Date.parse(records[0].updated_at)).toBeGreaterThan(Date.parse(updated_at));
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

test('with no base, new ids and newer records are taken in, and every value that loses is stored', () => {
  const place = opened();
  place.sl(`update ${id(1)} -p 0`);
  place.sl(`issue delete ${id(3)}`);
  place.remove('.git/specledger/exports.json');
  place.save([issue(1, { updated_at: '2999-01-01T00:00:00Z' }), issue(2, { title: 'Same time' }), issue(3), issue(4)]);
  expect(listed(place)).toMatchObject([{ priority: 2 }, { title: 'Task 2' }, { id: id(4) }]);
  expect(place.json('conflicts list')).toMatchObject([
    { field: 'priority', theirs: 0, kept: 'ours' },
    { ours: 'Same time', kept: 'theirs' },
  ]);
});

test('a line that the Go program cannot decode, and so drops, is no deletion', () => {
  const odd = [{ priority: '1' }, { labels: 'x' }, { closed_at: 'today' }, { definition_of_done: { items: ['x'] } }];
  const place = opened([issue(1), issue(2), ...odd.map((fields, index) => issue(3 + index, fields))]);
  place.save([issue(1, { notes: 'from Go' })]);
  expect(idsOf(listed(place))).toEqual([1, 3, 4, 5, 6].map(id));
});

test('a new or edited line that the Go program could not decode gets a warning', () => {
  const place = opened([issue(1), issue(2, { priority: '1' })]);
  expect(place.said).toMatch(/can't read the line of SL-000002/);
  place.type(1, { priority: '1' });
  listed(place);
  expect(place.said).toMatch(/can't read the line of SL-000001.*sl doctor/);
});

test('an edit of a deleted record brings it back with a conflict, though a squash has left only its tombstone', () => {
  const { sandbox, a } = team(1);
  a.sl(`issue delete ${id(1)}`);
  a.sync();
  sandbox.squash();
  a.sync();
  a.append(issue(1, { priority: 0, updated_at: '2999-01-01T00:00:00Z' }));
  expect(a.json('conflicts list')).toMatchObject([{ kind: 'delete-edit', record_id: id(1) }]);
  expect(a.record(1).priority).toBe(0);
});
