import { expect, test } from 'vitest';
import { id, issue, time, toJsonl } from '../../support/records.js';
import { syncAll, team } from '../../support/sandbox.js';

const RUNS = '.specledger/tables/runs.jsonl';
const put = (place, ...rows) => place.json('table put runs', { input: toJsonl(rows) });

test("a table's definition syncs, and decides how its fields merge and cascade", () => {
  const { a, b } = team();
  a.sl('table define runs --set hosts --text output --cascade issue');
  const run = { id: 'r1', issue: id(1), hosts: ['x'], output: 'start' };
  put(a, run);
  syncAll(a, b);
  put(a, { ...run, hosts: ['y'], output: 'first\nstart' });
  put(b, { ...run, hosts: ['x', 'z'], output: 'start\nlast' });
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
  put(b, { id: 'r1', issue: id(7) });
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
