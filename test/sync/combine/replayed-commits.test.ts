import { expect, test } from 'vitest';
import { BRANCH, FILE, fromJsonl, id, issue, time } from '../../support/records.js';
import { syncAll, team } from '../../support/sandbox.js';

test('a conflict is stored with the commit that raises it, so a rewind cannot part them', () => {
  const { sandbox, a, b } = team();
  a.sl(`issue delete ${id(1)}`);
  b.sl(`issue update ${id(1)} -p 0`);
  b.sl(`issue update ${id(2)} -p 0`);
  syncAll(a, b);
  const conflictsAt = (revision) => sandbox.remote.git(`show ${revision}:.specledger/ledger/conflicts.jsonl`);
  expect(fromJsonl(conflictsAt(`${BRANCH}~1`))).toMatchObject([{ kind: 'delete-edit', record_id: id(1) }]);
  expect(conflictsAt(BRANCH)).toBe(conflictsAt(`${BRANCH}~1`));
});

test('a replayed commit does not undo a later one that both sides have', () => {
  const { sandbox, a, b } = team(2, [issue(1), issue(2)]);
  for (const clone of [a, b]) {
    clone.type(1, { notes: 'shared' });
    clone.sl(`issue update ${id(2)} -a kim`);
    clone.type(1, { priority: 0 });
    clone.sl('issue list');
  }
  a.sl(`issue update ${id(1)} --append-notes more`);
  syncAll(a, b);
  const changes = sandbox.remote.git(`log -G"priority":0 -p -U0 --format= ${BRANCH} -- ${FILE}`);
  expect(changes.split('\n').filter((line) => /^\+.*"priority":2/.test(line))).toEqual([]);
});

test('lines that both clones took in from one file come once, before what each added', () => {
  const { sandbox, a, b } = team(2, [issue(1, { notes: 'start' })]);
  for (const [name, clone] of Object.entries({ a, b })) {
    clone.save([issue(1, { notes: 'start\nshared', updated_at: time(9) })]);
    clone.sl(`issue update ${id(1)} --append-notes ${name}`);
  }
  syncAll(a, b);
  expect(sandbox.published()[0].notes).toBe('start\nshared\na\nb');
});

test('each replayed commit to a large file holds its own change, and git stores and unpacks few whole versions', () => {
  const records = Array.from({ length: 100 }, (_, n) => issue(n + 1, { description: `text ${n} `.repeat(500) }));
  const { a, b } = team(2, records);
  a.sl(`update ${id(100)} -p 0`);
  a.sync();
  const writes = [`update ${id(1)} -p 0`, `issue delete ${id(2)}`, 'create New --spec 001-demo', `restore ${id(2)}`];
  for (const line of [...writes, `update ${id(1)} -p 3`]) b.sl(line);
  // Its lines alone don't give this version, since they are in another order.
  b.git(`worktree add -q ../by-hand ${BRANCH}`);
  const byHand = b.at('../by-hand');
  byHand.save(byHand.records().toReversed());
  byHand.git('commit -qam Sort');
  b.git('worktree remove ../by-hand');
  for (const number of [3, 4]) b.sl(`update ${id(number)} -p 0`);
  const changesOf = (entries) => entries.map(({ changes }) => changes).filter((changes) => changes.length > 0);
  const before = changesOf(b.json('log -n 8'));

  b.write('../trace', '');
  b.sync('--no-push', { env: { GIT_TRACE: b.path('../trace') } });
  expect(changesOf(b.json('log -n 7'))).toEqual(before);
  expect(b.record(100).priority).toBe(0);
  expect(b.read('../trace').match(/git cat-file --batch$/gm).length).toBeLessThan(7);
  const versions = [0, 1, 2, 3, 4, 5, 6].map((back) => `${BRANCH}~${back}:${FILE}\n`).join('');
  const bases = b.git('cat-file --batch-check=%(deltabase)', { input: versions }).split('\n');
  expect(bases.filter((base) => /^0+$/.test(base))).toHaveLength(1);
});
