import { expect, test } from 'vitest';
import { id, idsOf, issue, issues, toJsonl } from '../../support/records.js';
import { syncAll, team } from '../../support/sandbox.js';

const HOURS = '.specledger/tables/hours.jsonl';
const row = (name, number, fields = {}) => ({ id: name, issue: id(number), hours: 1, ...fields });
const put = (clone, ...rows) => clone.sl('table put hours', { input: toJsonl(rows) });

function withHours(size, records, rows) {
  const world = team(size, records);
  world.a.sl('table define hours --cascade issue --cascade also');
  put(world.a, ...rows);
  syncAll(...world.clones);
  return world;
}

test.each(['deleter', 'editor'])(
  'an issue that survives its deletion keeps its rows, when the %s syncs first',
  (first) => {
    const rows = [row('kept', 1), row('by-a', 1), row('by-b', 1), row('other', 2), row('shared', 1, { also: id(2) })];
    const { sandbox, a, b } = withHours(2, [...issues(2), issue(3, { parentId: id(1) })], rows);
    a.sl('table delete hours by-a');
    put(a, row('kept', 1, { hours: 5 }), row('new', 1));
    a.sl(`issue delete ${id(1)} ${id(2)}`);
    b.sl('table delete hours by-b');
    b.sl(`issue update ${id(1)} -p 0`);
    syncAll(...(first === 'deleter' ? [a, b] : [b, a]));
    expect(sandbox.published(HOURS)).toMatchObject([{ id: 'kept', hours: 5 }, { id: 'new' }]);
    expect(sandbox.published().find((record) => record.id === id(3)).parentId).toBe(id(1));

    const tombstones = sandbox.published('.specledger/ledger/tombstones.jsonl');
    expect(
      tombstones
        .filter(({ restored }) => restored)
        .map(({ record_id }) => record_id)
        .toSorted(),
    ).toEqual([id(1), 'kept', 'new']);
  },
);

test('an issue that an export brings back gets its rows and its children again', () => {
  const { a } = withHours(1, [issue(1), issue(2, { parentId: id(1) })], [row('h1', 1), row('h2', 1), row('h3', 2)]);
  a.sl('table delete hours h2');
  a.sl(`issue delete ${id(1)}`);
  a.append(issue(1, { priority: 0, updated_at: new Date(Date.now() + 1000).toISOString() }));
  a.sync();
  expect([idsOf(a.records(HOURS)).toSorted(), a.record(2).parentId]).toEqual([['h1', 'h3'], id(1)]);
});
