import { expect, test } from 'vitest';
import { FILE, fixture } from '../../support/records.js';
import { solo } from '../../support/sandbox.js';

const RUNS = '.specledger/tables/runs.jsonl';
const sql = (place, query, ...flags) => place.json(['sql', query, ...flags]);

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
