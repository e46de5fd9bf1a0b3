import { expect, test } from 'vitest';
import { call } from '../../../src/api/call.js';
import { openIn } from '../../support/library.js';
import { id } from '../../support/records.js';
import { solo, team } from '../../support/sandbox.js';

const create = (title, more = {}) => ({ operation: 'issues.create', input: { title, spec: '001-a', ...more } });

test('a batch is one commit or none, and later steps use the ids of earlier ones', async () => {
  const place = solo();
  const ledger = await openIn(place.sandbox, place);
  const { commit } = await ledger.history.changes();
  const first = { ...create('Login'), name: 'epic' };
  const refusals = [
    [{ operation: 'issues.close', input: { ids: ['nothing'] } }, 'NOT_FOUND'],
    [create('Form', { parent: { $idOf: 'typo' } }), 'INVALID_INPUT'],
    [{ operation: 'config.set', input: { key: 'json', value: 'true' } }, 'INVALID_INPUT'],
  ];
  for (const [step, code] of refusals)
    await expect(ledger.batch([first, step])).rejects.toMatchObject({ code, details: { step: 2 } });
  expect(await ledger.history.changes(commit)).toEqual({ commit, from_start: false, changes: [] });

  const [epic, child] = await ledger.batch([
    first,
    create('Form', { parent: { $idOf: 'epic' } }),
    { operation: 'tables.put', input: { table: 'runs', records: [{ id: 'r', issue: { $idOf: 'epic' } }] } },
  ]);
  expect(child.parentId).toBe(epic.id);
  expect(await ledger.tables.rows('runs')).toEqual([{ id: 'r', issue: epic.id }]);
  const [last, before] = await ledger.history.log({ limit: 2 });
  expect([last.changes.length, before.commit]).toEqual([3, commit]);
});

test('a stale save keeps both edits, and stores a true clash as a conflict', async () => {
  const place = solo();
  const ann = await openIn(place.sandbox, place, { actor: 'ann' });
  const bob = await openIn(place.sandbox, place, { actor: 'bob' });
  const seen = await ann.issues.update(id(1), { notes: 'one\ntwo\nthree', priority: 2 });
  await bob.issues.update(id(1), { title: 'By Bob', priority: 0, notes: 'ONE\ntwo\nthree', addLabels: ['b'] });
  const values = { ...seen, title: 'By Ann', notes: 'one\ntwo\nTHREE', labels: ['a'], status: 'closed' };
  const { issue, conflicts } = await ann.issues.save(id(1), { seen, values });
  expect(issue).toMatchObject({
    title: 'By Ann',
    priority: 0,
    notes: 'ONE\ntwo\nTHREE',
    closed_at: expect.any(String),
  });
  expect(issue.labels.toSorted()).toEqual(['a', 'b']);
  expect(conflicts).toMatchObject([{ field: 'title', ours_by: 'ann', theirs: 'By Bob', theirs_by: 'bob' }]);

  await bob.conflicts.resolve('all', 'mine');
  const reopened = await bob.issues.save(id(1), { seen: issue, values: { status: 'open', notes: '' } });
  expect(reopened).toMatchObject({ issue: { title: 'By Bob', status: 'open' }, conflicts: [] });
  expect([reopened.issue.closed_at, reopened.issue.notes]).toEqual([undefined, undefined]);
  for (const bad of [{ priority: 9 }, { id: id(2) }, { status: 'done' }, { title: '' }])
    await expect(ann.issues.save(id(1), { seen, values: bad })).rejects.toMatchObject({ code: 'INVALID_INPUT' });
});

test('the changes since a commit survive its replay, and a realtime write is published', async () => {
  const { sandbox, a, b } = team();
  const ours = await openIn(sandbox, a);
  await ours.issues.update(id(1), { title: 'Ours' });
  const { commit } = await ours.history.changes();

  const context = { cwd: b.dir, actor: 'bob', settings: { 'sync.mode': 'realtime' } };
  const { title } = await ours.issues.get(id(2));
  const answer = await call('issues.create', { title, spec: '001-demo' }, context);
  expect(structuredClone(answer)).toStrictEqual(answer);
  expect(answer.notices).toMatchObject([{ level: 'warning', message: expect.stringContaining('duplicate') }]);

  await ours.sync();
  expect((await ours.history.log()).map((entry) => entry.commit)).not.toContain(commit);
  expect(await ours.history.changes(commit)).toMatchObject({
    commit: sandbox.tip(),
    from_start: false,
    changes: [{ id: answer.value.id, change: 'added' }],
  });
  const afterPruning = await ours.history.changes('0'.repeat(40));
  expect([afterPruning.from_start, afterPruning.changes.length]).toEqual([true, 4]);
});
