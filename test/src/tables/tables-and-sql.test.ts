import { expect, test } from 'vitest';
import { FILE, fixture, id, issue, time, toJsonl } from '../../support/records.js';
import { solo, syncAll, team } from '../../support/sandbox.js';

const RUNS = '.specledger/tables/runs.jsonl';
const put = (place, ...rows) => place.json('table put runs', { input: toJsonl(rows) });
const sql = (place, query, ...flags) => place.json(['sql', query, ...flags]);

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

test('SQL reads every built-in table, with parameters and as of a revision', () => {
  const place = solo([]);
  place.write(FILE, fixture('issues.jsonl'));
  place.sl('issue update a10001 -p 4 --actor ranker');
  const count = (table) => `(select count(*) from ${table}) as ${table}`;
  const tables = {
    issues: 4,
    ready_issues: 2,
    labels: 1,
    dependencies: 4,
    memory: 0,
    sessions: 0,
    conflicts: 0,
    log: 2,
  };
  expect(sql(place, `select ${Object.keys(tables).map(count).join()}`)).toEqual([tables]);
  expect(
    sql(
      place,
      "select author, old_value, new_value from history where field = :f and change = 'modified'",
      '--param',
      'f=priority',
    ),
  ).toEqual([{ author: 'ranker', old_value: 1, new_value: 4 }]);
  expect(sql(place, 'select id from issues where priority = ?', '--param', '1', '--as-of', 'HEAD~1')).toEqual([
    { id: 'SL-a10001' },
  ]);
  expect(sql(place, 'select c.id, p.id from issues c join issues p on p.id = c.parent_id limit 1')).toEqual([
    { id: 'SL-a10002', id_2: 'SL-a10001' },
  ]);
  expect(place.sl(['sql', "select '=1' as a, -1 as b", '--format', 'csv']).stdout).toBe("a,b\n'=1,-1\n");
});

test('a query loads only the tables that it needs', () => {
  const place = solo();
  place.sync();
  expect(place.json(['sql', 'select count(*) as log, 1 as history from issues'], { env: { PATH: '' } })).toEqual([
    { log: 3, history: 1 },
  ]);
});

test('a write makes one commit, and leaves the values that it does not touch exactly as they were', () => {
  const place = solo();
  place.write(
    RUNS,
    '{"id":"a","ok":false,"tries":1,"big":12345678901234567891,"hosts":["x"]}\n{ "id": "b" }\n{"id":"c"}\n',
  );
  sql(
    place,
    "update runs set ok = true, tries = tries + 1, hosts = json_insert(hosts, '$[#]', 'y'), note = ? where id = 'a'",
    '--param',
    "it's",
  );
  sql(place, "insert into runs (id, fresh) select id, priority from issues where id = 'SL-000001'");
  sql(place, "with old as (select 'c') delete from runs where id in old");
  expect(place.read(RUNS)).toBe(
    `{"id":"a","ok":true,"tries":2,"big":12345678901234567891,"hosts":["x","y"],"note":"it's"}\n{ "id": "b" }\n{"id":"SL-000001","fresh":2}\n`,
  );
  expect([place.error(['sql', "insert into runs (id) values ('d'), ('a')"]).message, place.commits()]).toEqual([
    expect.stringContaining('UNIQUE'),
    4,
  ]);
});

test('SQL changes no built-in table and reaches no file', () => {
  const place = solo();
  for (const query of [
    'delete from issues',
    "with x as (select 1) update issues set title = 'x' where 0",
    "insert into labels values ('a', 'b')",
  ]) {
    expect(place.error(['sql', query]).hint).toContain('sl issue');
  }
  const refusals = {
    "attach 'out.db' as x": /must start with/,
    "/* */ vacuum into 'out.db'": /must start with/,
    "select 1; attach 'out.db' as x": /one statement/,
    "select readfile('code.txt')": /no such function/,
    'select nope from issues': /no such column: nope/,
    'select * from nope': /no such table/,
    'select ?': /1 parameters/,
  };
  for (const [query, message] of Object.entries(refusals)) expect(place.error(['sql', query]).message).toMatch(message);
  expect([place.has('out.db'), place.commits()]).toEqual([false, 1]);
});
