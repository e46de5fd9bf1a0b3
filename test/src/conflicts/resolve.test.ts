import { expect, test } from 'vitest';
import { openIn } from '../../support/library.js';
import { FILE, id, issue, issues, toJsonl } from '../../support/records.js';
import { team } from '../../support/sandbox.js';

const CONFLICTS = '.specledger/ledger/conflicts.jsonl';

/** Ann publishes first, so Bob's clone does the merge and his side is "ours". */
async function annAndBob(records = issues(3)) {
  const { sandbox, a, b } = team(2, records);
  const as = (place, actor) => openIn(sandbox, place, { actor });
  const [ann, bob] = [await as(a, 'ann'), await as(b, 'bob')];
  const exchange = async () => {
    for (const ledger of [ann, bob, ann]) await ledger.sync();
  };
  return { sandbox, a, b, ann, bob, as, exchange };
}

const authors = (conflicts) => conflicts.map(({ kind, ours_by, theirs_by }) => `${kind} ${ours_by} ${theirs_by}`);

test('each kind of conflict names who set the value, and not who committed or synced last', async () => {
  const { sandbox, a, b, ann, bob, as, exchange } = await annAndBob(issues(4));
  await ann.issues.update(id(1), { title: 'Earlier' });
  await bob.issues.update(id(1), { title: 'Later' });
  await ann.issues.delete([id(2)]);
  await bob.issues.update(id(2), { priority: 0 });
  await ann.issues.link(id(3), 'blocks', id(4));
  await bob.issues.link(id(4), 'blocks', id(3));
  await (await as(a, 'cat')).issues.update(id(1), { notes: 'unrelated' });
  await (await as(b, 'dan')).issues.update(id(1), { design: 'unrelated' });
  await exchange();
  expect(authors(await ann.conflicts.list()).toSorted()).toEqual([
    'cycle bob ann',
    'delete-edit bob ann',
    'value bob ann',
  ]);

  await ann.issues.update(id(3), { priority: 0 });
  const [{ commit }] = await ann.history.log({ limit: 1 });
  await (await as(a, 'cat')).issues.update(id(3), { priority: 1 });
  expect(authors((await ann.history.revert(commit)).conflicts)).toEqual(['value ann cat']);

  await ann.conflicts.resolve('all', 'keep');
  await ann.sync();
  sandbox.tamper((raw) => raw.write(FILE, raw.read().replace('"priority":1', '"priority":oops')));
  await ann.sync();
  expect(authors(await ann.conflicts.list())).toEqual(['broken-line cat tester']);
});

test('people see names, the title and the words that differ, and settle by name', async () => {
  const long = (word) => `one\n${'Some words come first. '.repeat(9)}Ship on ${word}. ${'More follow. '.repeat(9)}`;
  const { a, ann, bob, exchange } = await annAndBob([issue(1, { notes: long('Monday') })]);
  await ann.issues.update(id(1), { notes: long('Tuesday'), priority: 0 });
  await bob.issues.update(id(1), { notes: long('Friday'), priority: 1 });
  await exchange();
  const { stdout } = a.sl('conflicts');
  for (const words of ['Task 1', 'bob (ours)  ← stands', 'on Friday', 'on Tuesday', '--take ann'])
    expect(stdout).toContain(words);
  expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);

  const priority = a.json('conflicts').find(({ field }) => field === 'priority');
  expect(a.error(`conflicts resolve ${priority.id} --mine --actor cat`)).toMatchObject({
    code: 'NOT_FOUND',
    message: expect.stringContaining('ours is by bob, theirs by ann'),
  });
  expect(a.sl(`conflicts resolve ${priority.id} --mine --actor ann`).stdout).toContain('priority is now 0');
  expect(await ann.conflicts.resolve([priority.id], { take: 'BOB' })).toMatchObject([{ kept: 'ours', value: 1 }]);
  expect(await ann.conflicts.resolve('all', 'mine')).toMatchObject([{ value: long('Tuesday') }]);
  await expect(ann.conflicts.resolve([priority.id], 'yours')).rejects.toMatchObject({ code: 'INVALID_INPUT' });
});

test('a name that is on both sides picks nothing', async () => {
  const { b, ann, as, exchange } = await annAndBob();
  await ann.issues.update(id(1), { title: 'Desktop' });
  await (await as(b, 'ann')).issues.update(id(1), { title: 'Laptop' });
  await exchange();
  await expect(ann.conflicts.resolve('all', 'mine')).rejects.toMatchObject({ code: 'AMBIGUOUS' });
});

test('replacing a later edit needs force, and a refusal decides none of the conflicts', async () => {
  const { a, ann, bob, exchange } = await annAndBob([issue(1, { notes: 'one\ntwo' }), issue(2), issue(3)]);
  await ann.issues.update(id(1), { title: 'Earlier', notes: 'ann\ntwo', priority: 0 });
  await bob.issues.update(id(1), { title: 'Later', notes: 'bob\ntwo', priority: 1 });
  await ann.issues.delete([id(2)]);
  await bob.issues.update(id(2), { priority: 0 });
  await exchange();
  await ann.issues.update(id(1), { title: 'Agreed', notes: 'agreed\ntwo\nthree' });
  await ann.issues.update(id(2), { notes: 'work since' });
  const [before, conflicts] = [a.read(), await ann.conflicts.list()];
  const edited = conflicts.filter(({ field }) => field !== 'priority').map((conflict) => conflict.id);
  await expect(ann.conflicts.resolve('all', 'mine')).rejects.toMatchObject({
    code: 'CONFIRMATION_NEEDED',
    details: { conflicts: edited },
  });
  for (const choice of ['ours', 'theirs', { value: 'Other' }])
    await expect(ann.conflicts.resolve([edited[0]], choice)).rejects.toMatchObject({ code: 'CONFIRMATION_NEEDED' });
  expect([a.read(), await ann.conflicts.list()]).toEqual([before, conflicts]);
  expect(a.sl('conflicts').stdout).toContain('Edited since. Now: "Agreed"');
  a.sl('conflicts resolve --all --take ann --force');
  expect(a.records()).toMatchObject([{ title: 'Earlier', notes: 'ann\ntwo\nthree', priority: 0 }, { id: id(3) }]);
});

test('a strategy that settles a waiting conflict leaves a later edit alone', async () => {
  const { b, ann, bob } = await annAndBob();
  await ann.issues.update(id(1), { title: 'Earlier' });
  await bob.issues.update(id(1), { title: 'Later' });
  await ann.sync();
  await expect(bob.sync({ strategy: 'manual' })).rejects.toMatchObject({ code: 'CONFLICTS_WAITING' });
  await bob.issues.update(id(1), { title: 'Agreed' });
  await bob.sync({ strategy: 'theirs' });
  expect(b.record(1).title).toBe('Agreed');
});

test('a conflict that was stored without names gets them from the history, under the id it always had', async () => {
  const { sandbox, ann, bob, exchange } = await annAndBob();
  await ann.issues.update(id(1), { title: 'Earlier' });
  await bob.issues.update(id(1), { title: 'Later' });
  await exchange();
  sandbox.tamper((raw) =>
    raw.write(CONFLICTS, toJsonl(raw.records(CONFLICTS).map(({ ours_by, theirs_by, ...unnamed }) => unnamed))),
  );
  await ann.sync();
  expect(await ann.conflicts.list()).toMatchObject([{ id: 'C-767bbd1b60', ours_by: 'bob', theirs_by: 'ann' }]);
  expect(await ann.conflicts.resolve('all', 'mine')).toMatchObject([{ value: 'Earlier' }]);
});

test('hints lead to an open conflict, and a resolved one is shown as resolved', async () => {
  const { a, b, ann, bob } = await annAndBob();
  await ann.issues.update(id(1), { priority: 0 });
  await bob.issues.update(id(1), { priority: 1 });
  for (const ledger of [ann, bob]) await ledger.sync();

  const commands = [...b.sl(`show ${id(1)}`).stdout.matchAll(/`sl (.*?)`/g)].map(([, command]) => command);
  expect(commands.map((command) => b.sl(command).stdout)).toEqual([expect.stringContaining('Decide with')]);

  await bob.conflicts.resolve('all', 'keep');
  await bob.sync();
  expect(a.sl('sync').stdout).toContain("kept bob's 1 over ann's 0 (resolved by bob)");
  expect(a.sl('conflicts --all').stdout).toMatch(/Resolved by bob\.\n$/);
});
