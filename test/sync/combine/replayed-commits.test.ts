import { expect, test } from 'vitest';
import { BRANCH, FILE, fromJsonl, id, issue } from '../../support/records.js';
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
