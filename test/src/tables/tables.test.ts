import { expect, test } from 'vitest';
import { id, issue, time, toJsonl } from '../../support/records.js';
import { syncAll, team } from '../../support/sandbox.js';

const RUNS = '.specledger/tables/runs.jsonl';
const put = (place, table, ...rows) => place.json(`table put ${table}`, { input: toJsonl(rows) });

test("a table's definition syncs, and decides how its fields merge and cascade", () => {
  const { a, b } = team();
  a.sl('table define runs --set hosts --text output --cascade issue');
  const run = { id: 'r1', issue: id(1), hosts: ['x'], output: 'start' };
  put(a, 'runs', run);
  syncAll(a, b);
  put(a, 'runs', { ...run, hosts: ['y'], output: 'first\nstart' });
  put(b, 'runs', { ...run, hosts: ['x', 'z'], output: 'start\nlast' });
  expect(syncAll(a, b)[1].conflicts).toEqual([]);
  expect(b.json('table get runs r1')).toEqual({ ...run, hosts: ['z', 'y'], output: 'first\nstart\nlast' });
  expect(b.error('table put runs', 1, { input: toJsonl([{ id: 'r2', issue: id(9) }]) }).message).toContain(id(9));
  b.sl(`issue delete ${id(1)}`);
  expect(b.json('table get runs')).toEqual([]);
  b.sl(`restore ${id(1)}`);
  expect(b.json('table list')).toMatchObject([{ name: 'runs', rows: 1 }]);
});

test('a reference follows a renamed id', () => {
  const { a, b } = team();
  a.append(issue(7));
  b.append(issue(7, { title: 'Other', created_at: time(5) }));
  b.sl('table define runs --reference issue');
  put(b, 'runs', { id: 'r1', issue: id(7) });
  const { renamed } = syncAll(a, b)[1];
  expect(b.records(RUNS)).toEqual([{ id: 'r1', issue: renamed[0].to }]);
});

test('a file put there by hand is a table, hidden from git and guarded', () => {
  const { a } = team(1);
  const rows = Array.from({ length: 8 }, (_, number) => ({ id: `r${number}` }));
  a.save(rows, RUNS);
  a.sync();
  a.sl('table delete runs r0 r1 r2 r3 r4');
  expect([a.error('sync', 4).code, a.git('status --porcelain')]).toEqual(['MASS_DELETION', '']);
  for (const name of ['../up', 'issues', 'RUNS', 'con'])
    expect(a.error(`table put ${name}`, 1, { input: '{"id":"x"}' }).code).toBe('INVALID_INPUT');
});

const ids = (place, table) => place.json(['sql', `select id from ${table} order by 1`]).map((row) => row.id);

test('a unique rule that only a merge breaks is a conflict, and both rows stay until a side is chosen', () => {
  const { a, b } = team();
  a.sl(['sql', 'create table slots (hour unique); create table guests (slot references slots on delete cascade)']);
  syncAll(a, b);
  put(a, 'slots', { id: 'a', hour: 9 });
  put(a, 'guests', { id: 'of-a', slot: 'a' });
  put(b, 'slots', { id: 'b', hour: 9 });
  put(b, 'guests', { id: 'of-b', slot: 'b' });
  const { conflicts } = syncAll(a, b)[1];
  expect(conflicts).toMatchObject([{ kind: 'unique', unique: ['hour'], ours: { id: 'b' }, theirs: { id: 'a' } }]);
  expect(conflicts[0].theirs_by).toBe('tester');
  expect(ids(b, 'guests')).toEqual(['of-a', 'of-b']);
  b.sl(['sql', "update slots set note = 'later' where id = 'b'"]);
  expect(b.error(`conflicts resolve ${conflicts[0].id} --theirs`).code).toBe('CONFIRMATION_NEEDED');
  b.sl(`conflicts resolve ${conflicts[0].id} --theirs --force`);
  syncAll(b, a);
  expect([ids(a, 'slots'), ids(a, 'guests'), a.json('conflicts list')]).toEqual([['a'], ['of-a'], []]);
});

test("two clones' definitions merge, and a new rule meets the other's rows", () => {
  const { a, b } = team();
  a.sl('table define slots --column hour=9');
  put(a, 'slots', { id: 'x' }, { id: 'y' });
  b.sl('table define slots --column room --unique hour');
  expect(syncAll(a, b)[1].conflicts).toMatchObject([{ kind: 'unique' }]);
  expect(b.json('table list')).toMatchObject([{ rows: 2, columns: ['hour=9', 'room'], unique: ['hour'] }]);
});

test('a row follows the renamed id of a row in another table of ours', () => {
  const { a, b } = team();
  a.sl([
    'sql',
    'create table runs (issue references issues); create table checks (run references runs on delete cascade)',
  ]);
  put(a, 'runs', { id: '1', title: 'First', created_at: time(1) });
  b.sl('table define runs --reference issue');
  b.sl('table define checks --cascade run:runs');
  put(b, 'runs', { id: '1', title: 'Second', created_at: time(2) });
  put(b, 'checks', { id: 'c', run: '1' });
  const { renamed } = syncAll(a, b)[1];
  expect(b.json('table get checks c').run).toBe(renamed[0].to);
});
