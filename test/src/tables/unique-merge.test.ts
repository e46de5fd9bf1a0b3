import { expect, test } from 'vitest';
import { time, toJsonl } from '../../support/records.js';
import { syncAll, team } from '../../support/sandbox.js';

const put = (place, table, ...rows) => place.json(`table put ${table}`, { input: toJsonl(rows) });
const ids = (place, table) => place.json(['sql', `select id from ${table} order by 1`]).map(({ id }) => id);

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
