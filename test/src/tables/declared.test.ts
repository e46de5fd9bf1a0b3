import { expect, test } from 'vitest';
import { openIn } from '../../support/library.js';
import { id } from '../../support/records.js';
import { solo } from '../../support/sandbox.js';

const SCHEMA = `
  CREATE TABLE builds (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    issue TEXT NOT NULL REFERENCES issues(id) ON DELETE CASCADE, -- one; or more
    host TEXT DEFAULT 'it''s mine',
    is_green BOOLEAN DEFAULT FALSE,
    begun DATETIME DEFAULT CURRENT_TIMESTAMP,
    UNIQUE (issue, host)
  );
  CREATE TABLE stages (id INTEGER PRIMARY KEY, build INTEGER REFERENCES Builds ON DELETE CASCADE);
  CREATE TABLE logs (
    stage TEXT REFERENCES stages ON DELETE CASCADE,
    seen_in TEXT REFERENCES issues ON DELETE SET NULL
  );
  CREATE INDEX by_build ON stages (build);`;

async function declared() {
  const place = solo();
  const ledger = await openIn(place.sandbox, place);
  await ledger.sql(SCHEMA);
  const rows = async (query, ...params) => (await ledger.sql(query, { params })).rows;
  return { place, ledger, rows };
}

test('SQL and put give the same defaults and ids, and keep the same rules', async () => {
  const { place, ledger, rows } = await declared();
  expect(place.commits()).toBe(2);
  expect(await rows('select count(host) as n from issues left join builds on issue = issues.id')).toEqual([{ n: 0 }]);
  const [first] = await rows('insert into builds (id, issue) values (null, ?) returning id', id(1));
  const { generated_ids } = await ledger.tables.put('builds', [{ issue: id(2) }]);
  const defaults = { host: "it's mine", is_green: false, begun: expect.stringMatching(/^\d{4}-/) };
  expect(await ledger.tables.get('builds', first.id)).toEqual({ id: first.id, issue: id(1), ...defaults });
  expect(await ledger.tables.get('builds', generated_ids[0])).toMatchObject({ issue: id(2), ...defaults });
  for (const [issue, message] of [
    [null, /NOT NULL/],
    [id(1), /UNIQUE/],
    [id(9), /not an issue/],
  ]) {
    await expect(rows('insert into builds (issue) values (?)', issue)).rejects.toThrow(message);
    await expect(ledger.tables.put('builds', [{ issue }])).rejects.toThrow(message);
  }
  const upsert =
    'insert into builds (issue) values (?) on conflict (issue, host) do update set is_green = 1 returning id';
  expect(await rows(upsert, id(1))).toEqual([first]);
  await rows('insert into builds (issue, host) values (?, null), (?, null)', id(1), id(1));
  expect(await rows('select count(*) as n from builds where host is null')).toEqual([{ n: 2 }]);
});

test('a deletion cascades to any depth, however it is made, and a restore undoes it', async () => {
  const { place, ledger, rows } = await declared();
  for (const n of [1, 2]) {
    await rows('insert into builds (id, issue) values (?, ?)', n, id(n));
    await ledger.tables.put('stages', [{ id: n, build: n }]);
    await rows('insert into logs (stage, seen_in) values (?, ?)', n, id(3));
  }
  const stages = async () => (await rows('select stage from logs order by 1')).map(({ stage }) => stage);
  await expect(rows('insert into stages (build) values (7)')).rejects.toThrow('not a row of builds');
  await expect(rows("update builds set id = 'other' where id = 1")).rejects.toThrow("can't change");
  place.sl(`issue delete ${id(1)} ${id(3)}`);
  expect(await rows('select stage, seen_in from logs')).toEqual([{ stage: '2', seen_in: null }]);
  place.sl(`restore ${id(1)}`);
  expect(await stages()).toEqual(['1', '2']);
  await rows('delete from builds where id = 1');
  expect(await stages()).toEqual(['2']);
  await ledger.tables.delete('builds', ['2']);
  expect(await stages()).toEqual([]);
});

test('what a definition cannot hold is refused with what to do, and changes nothing', async () => {
  const { place, ledger } = await declared();
  const refusals = {
    'create table builds (x)': /IF NOT EXISTS/,
    'create table t (x check (x > 0))': /in your program/,
    'create table t as select 1': /INSERT/,
    'create table t (x references builds (host))': /builds\(id\)/,
    'create table fine (x); create table t (x references nowhere)': /that table first/,
    'create table issues (x)': /other than/,
    'create view v as select 1': /WITH/,
    'create unique index u on builds (host) where is_green': /column of its own/,
    'create unique index u on issues (title)': /Leave out UNIQUE/,
    "create table t (x); attach 'out.db' as o": /once for each/,
    'drop table builds': /DELETE FROM/,
  };
  for (const [query, hint] of Object.entries(refusals))
    await expect(ledger.sql(query), query).rejects.toMatchObject({ hint: expect.stringMatching(hint) });
  await ledger.sql('create table if not exists builds (x)');
  expect(place.commits()).toBe(2);
});

test('flags declare a table too, and a later merge rule leaves its columns alone', async () => {
  const { place, ledger, rows } = await declared();
  place.sl('table define marks --column name --column tries=0 --unique name,build --cascade build:builds');
  await ledger.tables.define('marks', { sets: ['hosts'] });
  await rows('create unique index once on marks (tries)');
  expect(place.json('sql --schema').find(({ name }) => name === 'marks')).toEqual({
    name: 'marks',
    built_in: false,
    columns: [{ name: 'id' }, { name: 'name' }, { name: 'tries', default: 0 }, { name: 'build' }, { name: 'hosts' }],
    unique: [['name', 'build'], ['tries']],
    references: [{ field: 'build', table: 'builds', on_delete: 'cascade' }],
  });
  await ledger.tables.define('marks', { unique: [] });
  await ledger.tables.put('marks', [{ name: 'a' }, { name: 'b' }]);
  await expect(ledger.tables.define('marks', { unique: ['tries'] })).rejects.toMatchObject({ code: 'RULE_BROKEN' });
});

test("comments are a table, which gives way to a user's own of that name", async () => {
  const { place, ledger, rows } = await declared();
  place.sl(`issue comment ${id(1)} Looked`);
  const comments = [{ issue_id: id(1), text: 'Looked' }];
  expect(await rows('select issue_id, text from comments')).toEqual(comments);
  await expect(rows('delete from comments')).rejects.toMatchObject({ code: 'RULE_BROKEN' });
  await ledger.tables.put('comments', [{ id: 'own' }]);
  await rows('update comments set stars = 2');
  expect(await rows('select * from comments')).toEqual([{ id: 'own', stars: 2 }]);
  expect(await rows('select issue_id, text from issue_comments')).toEqual(comments);
});
