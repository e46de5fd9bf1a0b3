import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDate } from '../../../sync/history/date.js';
import { openIn } from '../../support/library.js';
import { BRANCH, id, idsOf, issue, issues, time } from '../../support/records.js';
import { solo, syncAll, team } from '../../support/sandbox.js';
import { scenario } from '../../support/scenario.js';

test('log and blame follow an issue across a move and a renamed id', () => {
  const { a, b } = team();
  a.append(issue(7));
  b.append(issue(7, { title: 'Other', created_at: time(5) }));
  b.sl('issue list');
  b.sl(`issue update ${id(7)} -p 0 --actor ranker`);
  const { to } = syncAll(a, b)[1].renamed[0];
  b.sl(`issue update ${to} --spec 002-b --actor mover`);
  expect(b.json(`log ${to}`).map(({ author, changes }) => [author, changes[0].change])).toEqual([
    ['mover', 'modified'],
    ['ranker', 'modified'],
    ['tester', 'added'],
  ]);
  expect(b.json(`blame ${to}`)).toMatchObject({
    priority: { value: 0, author: 'ranker' },
    spec_context: { author: 'mover' },
    title: { author: 'tester' },
  });
});

test('log filters by author, date and count, and shows a long text by line', () => {
  const place = solo([issue(1, { notes: 'one\ntwo\nthree' })]);
  place.interfered(['issue', 'update', id(1), '--notes', 'one\n2\nthree', '--actor', 'early'], {
    FIXED_TIME: String(Date.UTC(2020, 0, 1)),
  });
  place.sl(`issue update ${id(1)} -p 0 --actor late`);
  const authors = (flags) => place.json(`log ${flags}`).map(({ author }) => author);
  expect([authors('-n 1'), authors('--author EARL -n 1'), authors('--since 2021-01-01')]).toEqual([
    ['late'],
    ['early'],
    ['late'],
  ]);
  expect(place.sl('diff HEAD~2 HEAD~1', { env: { FORCE_COLOR: '1' } }).stdout).toContain('\u001B[31m- two\u001B[39m');
  expect(place.sl('diff HEAD~2 --stat').stdout).toContain('(priority, notes)');
  expect(place.json(`issue show ${id(1)} --as-of 2020-06-01`)).toMatchObject({ priority: 2, notes: 'one\n2\nthree' });
});

test("a tag survives a replay, syncs, and stays out of the code's tags", () => {
  const { a, b } = team();
  a.edit(2, { priority: 0 });
  b.sl(`issue update ${id(1)} -p 0`);
  b.sl('tag ranked');
  b.sl(`issue update ${id(1)} -p 5`);
  syncAll(a, b, a);
  expect([a.json(`issue show ${id(1)} --as-of ranked`).priority, a.json('tag')[0].commit, a.git('tag')]).toEqual([
    0,
    a.git(`rev-parse ${BRANCH}~2`),
    '',
  ]);
  expect(a.error('tag ranked').message).toContain('exists');
  a.sl('tag -d ranked');
  expect(a.json('tag')).toEqual([]);
});

test('revert keeps later edits, also of the same field', () => {
  const place = solo();
  place.sl(`issue update ${id(1)} -p 0 --title First --add-label x`);
  place.sl(`issue update ${id(1)} --title Second --add-label y`);
  expect(place.json('revert HEAD~1').conflicts).toMatchObject([{ field: 'title' }]);
  expect(place.record(1)).toMatchObject({ priority: 2, title: 'Second', labels: ['y'] });
});

test('revert leaves a deleted issue deleted, with no link to it, and spares one that took its id', () => {
  const place = solo();
  place.sl(`issue link ${id(1)} blocks ${id(2)}`);
  place.sl(`issue update ${id(1)} -p 0`);
  const [{ commit }] = place.json('log');
  place.sl(`issue delete ${id(1)}`);
  expect(place.json(`revert ${commit}`).changes).toEqual([]);
  place.append(issue(1, { title: 'Successor', priority: 0, created_at: time(5) }));
  expect(place.json(`revert ${commit}`).changes).toEqual([]);
  expect(place.record(1)).toMatchObject({ title: 'Successor', priority: 0 });
});

test('a restored issue has its links back, and its tombstone does not delete it again', () => {
  const { a, b } = team();
  a.sl(`issue link ${id(1)} blocks ${id(2)}`);
  a.sl(`issue link ${id(3)} parent ${id(1)}`);
  a.sl(`issue delete ${id(1)}`);
  syncAll(a, b);
  a.sl(`restore ${id(1)}`);
  b.edit(2, { priority: 0 });
  syncAll(b, a, b, a);
  expect([b.record(1).blocks, b.record(2).blocked_by, b.record(3).parentId]).toEqual([[id(2)], [id(1)], id(1)]);
  b.sl(`restore ${id(1)} --from ${b.json('log').at(-1).commit}`);
  expect(b.record(2).blocked_by).toBeUndefined();
  b.sl(`restore ${id(2)} --from ${b.json('log').at(-1).commit}`);
  expect([b.record(2).priority, b.record(1).blocks, idsOf(b.records()).length]).toEqual([2, undefined, 3]);
});

test.each([
  ['nothing', /no commit, tag or date/],
  ['HEAD~99', /does not go back/],
  ['01/02/2026', /ambiguous/],
  ['2026-02-30', /does not exist/],
  ['1999-01-01~1', /had not started/],
  ['--output=x', /Unknown revision/],
])('the revision %s gets an error that says what is wrong', (revision, message) => {
  expect(solo().error(['issue', 'list', `--as-of=${revision}`]).message).toMatch(message);
});

test('dates may be relative', () => {
  expect(parseDate('2 days ago', 'end', new Date('2026-03-03T10:00:00Z'))).toEqual(new Date('2026-03-01T10:00:00Z'));
});

test('after any run of writes and syncs on two clones, applying diff A B to the state at A gives the state at B', async () => {
  const { sandbox, a, b } = team(2, issues(4));
  const ledgers = await Promise.all([a, b].map((clone) => openIn(sandbox, clone)));
  const step = fc.record({ side: fc.nat(1), kind: fc.nat(5), target: fc.nat(20), word: fc.constantFrom('x', 'y', '') });
  for (const { side, kind, target, word } of fc.sample(step, { seed: 5, numRuns: 30 })) {
    const ledger = ledgers[side];
    const all = await ledger.issues.list();
    const { id: chosen } = all[target % all.length];
    const writes = [
      () => ledger.issues.create({ title: `New ${target}`, spec: '002-b', force: true }),
      () => ledger.issues.update(chosen, { assignee: word, addLabels: [word] }),
      () => ledger.issues.update(chosen, { spec: `00${1 + (target % 3)}-b` }),
      () => (all.length > 3 ? ledger.issues.delete([chosen]) : ledger.issues.close([chosen])),
    ];
    await (writes[kind]?.() ?? ledger.sync({ massDeletion: 'allow' }));
  }
  const [ledger] = ledgers;
  const commits = (await ledger.history.log()).map(({ commit }) => commit);
  const stateAt = async (asOf) =>
    Object.fromEntries((await ledger.issues.list({ asOf })).map((record) => [record.id, record]));
  for (const [from, to] of fc.sample(fc.tuple(fc.constantFrom(...commits), fc.constantFrom(...commits)), {
    seed: 5,
    numRuns: 20,
  })) {
    const state = await stateAt(from);
    for (const { id: key, change, fields } of await ledger.history.diff(from, to)) {
      const changed = Object.entries<{ to: unknown }>(fields).map(([field, values]) => [field, values.to ?? undefined]);
      state[key] = change === 'deleted' ? undefined : { ...state[key], ...Object.fromEntries(changed) };
    }
    expect(state).toEqual(await stateAt(to));
  }
});

/** Issue 1 was deleted by a command, issue 2 by plain git with no tombstone, and issue 3 has an unpublished edit. */
const withDeletions = scenario(() => {
  const { sandbox, a } = team(1, issues(4));
  a.sl(`issue delete ${id(1)}`);
  a.sync();
  sandbox.tamper((raw) => raw.save(raw.records().slice(1)));
  a.sync();
  a.sl(`update ${id(3)} -p 0`);
  return { sandbox, a };
});

test.each([
  [`blame ${id(1)}`, 'has been deleted'],
  [`restore ${id(3)}`, 'is not deleted'],
  ['log SL-00000', `issues/${id(1)}`],
  ['diff HEAD~2..HEAD~1..HEAD', 'at most two revisions', 2],
  ['diff abcdef12', 'no single commit'],
  ['revert HEAD..HEAD~1', 'has no commits'],
  ['revert HEAD~1...HEAD', 'is not a range', 2],
  ['tag yesterday', 'reads as a date'],
])('sl %s says what is wrong', (command, words, exit = 1) => {
  expect(JSON.stringify(withDeletions().a.error(command, exit))).toContain(words);
});

test('a diff with no revision shows what is unpublished, of all records or of one', () => {
  const { a } = withDeletions();
  expect([idsOf(a.json('diff')), idsOf(a.json(`diff ${id(3)}`))]).toEqual([[id(3)], [id(3)]]);
  expect(a.sl(`diff ${id(4)}`).stderr).toContain('has no unpublished changes');
});

test('a record that was removed with no tombstone is found in the history, and can be restored', () => {
  const { a } = withDeletions();
  expect(a.json(`restore ${id(2)}`)).toMatchObject([{ id: id(2), change: 'added' }]);
});

test("after a squash, a new clone says that it lacks a deleted record and a tag's commit", () => {
  const { sandbox, a } = withDeletions();
  a.sl('tag before');
  a.sync();
  sandbox.squash();
  const late = sandbox.clone('late');
  expect(late.error(`restore ${id(1)}`).message).toContain('The history no longer holds');
  expect(late.error('diff before').message).toContain('no longer in the history');
});

test('a range is reverted in one commit, without its start, and later edits stay', () => {
  const place = solo();
  const edits = [`${id(1)} -p 0`, `${id(2)} -p 0 --title First`, `${id(2)} -p 1`, `${id(2)} --title Later`];
  for (const edit of edits) place.sl(`update ${edit}`);
  const count = place.commits();
  expect(place.json('revert HEAD~3..HEAD~1')).toMatchObject({
    commits: { length: 2 },
    conflicts: [{ field: 'title' }],
  });
  expect([place.commits() - count, place.record(1).priority]).toEqual([1, 0]);
  expect(place.record(2)).toMatchObject({ priority: 2, title: 'Later' });
});

test('a range from a data branch has only the commits that the branch lacks', () => {
  const place = solo();
  const steps = ['branch create plan', 'branch switch plan', `update ${id(1)} -p 0`, 'branch switch main'];
  for (const line of [...steps, `update ${id(2)} -p 0`, 'revert plan..']) place.sl(line);
  expect(place.records().map(({ priority }) => priority)).toEqual([2, 2, 2]);
});
