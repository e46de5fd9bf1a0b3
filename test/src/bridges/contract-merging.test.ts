// What every bridge must do with edits.
import { describe, expect, test } from 'vitest';
import { id, issue, issues } from '../../support/records.js';
import { bridgedInMemory } from './support/in-memory.js';
import { everyIssue, expectRest, NAMES, NOTHING, titled } from './support/contract.js';

describe.each(NAMES)('%s', (name) => {
  test('edits merge by field, line and label, and a value that loses can be brought back', async () => {
    const world = await bridgedInMemory(name, [issue(1, { description: 'one\n\ntwo\n\nthree', labels: ['old'] })]);
    const { fake, a } = world;
    await a.bridge();
    const [{ ref }] = fake.issues();
    fake.edit(ref, { title: 'Theirs', description: 'ONE\n\ntwo\n\nthree', labels: ['old', 'theirs'], priority: 0 });
    await a.ledger.issues.update(id(1), {
      title: 'Ours',
      description: 'one\n\ntwo\n\nTHREE',
      addLabels: ['ours'],
      removeLabels: ['old'],
    });
    const { conflicts } = await a.bridge({ prefer: 'service' });
    expect(conflicts).toMatchObject([{ field: 'title', ours: 'Ours', theirs: 'Theirs', kept: 'theirs' }]);
    for (const side of [fake.issues()[0], await a.ledger.issues.get(id(1))]) {
      expect(side).toMatchObject({ title: 'Theirs', description: 'ONE\n\ntwo\n\nTHREE', priority: 0 });
      expect(side.labels.toSorted()).toEqual(['ours', 'theirs']);
    }
    await a.ledger.conflicts.resolve([conflicts[0].id], 'ours');
    fake.edit(ref, { title: 'Theirs again' });
    expect((await a.bridge({ prefer: 'local' })).conflicts).toMatchObject([{ theirs: 'Theirs again', kept: 'ours' }]);
    expect(fake.issues()[0].title).toBe('Ours');
  });

  test('a value that is dropped is reported, and is not erased or sent for ever', async () => {
    const world = await bridgedInMemory(name, issues(1));
    const { fake, a } = world;
    await a.bridge();
    await a.ledger.issues.update(id(1), { assignee: 'nobody-there' });
    expect(await a.bridge()).toMatchObject({
      pushed: NOTHING,
      skipped: [{ id: id(1), reason: expect.stringContaining('assignee') }],
    });
    fake.edit(fake.issues()[0].ref, { title: 'Renamed' });
    await a.bridge();
    expect(await a.ledger.issues.get(id(1))).toMatchObject({ title: 'Renamed', assignee: 'nobody-there' });
    expect((await a.ledger.bridges.status(name)).skipped).toHaveLength(1);
    await expectRest(world);
  });

  test('a list that lags neither undoes our edit nor hides theirs', async () => {
    const { fake, a } = await bridgedInMemory(name, issues(2));
    await a.bridge();
    const [first, second] = fake.issues();
    fake.lag(true);
    fake.edit(first.ref, { priority: 0 });
    fake.edit(second.ref, { title: 'Late' });
    await a.ledger.issues.update(id(1), { title: 'Ours', priority: 1 });
    expect((await a.bridge({ prefer: 'service' })).conflicts).toMatchObject([
      { field: 'priority', ours: 1, theirs: 0 },
    ]);
    await a.bridge();
    expect(await a.ledger.issues.get(id(1))).toMatchObject({ title: 'Ours', priority: 0 });
    fake.lag(false);
    await a.bridge();
    expect([(await a.ledger.issues.get(id(2))).title, fake.issues()[0].title]).toEqual(['Late', 'Ours']);
  });

  test('a twin that is deleted or moved is marked, and a deletion here only unlinks', async () => {
    const world = await bridgedInMemory(name, [
      issue(1, { blocks: [id(4)] }),
      issue(2),
      issue(3),
      issue(4, { blocked_by: [id(1)] }),
    ]);
    const { fake, a } = world;
    await a.bridge();
    const refs = [1, 2, 3, 4].map((number) => titled(fake.issues(), `Task ${number}`).ref);
    fake.remove(refs[0]);
    fake.move(refs[1]);
    for (const ref of refs.slice(2)) fake.edit(ref, { priority: 1 });
    await a.ledger.issues.update(id(2), { title: 'Edited' });
    await a.ledger.issues.delete([id(3)]);
    const before = world.writes().length;
    const { skipped } = await a.bridge();
    expect(skipped.map((item) => item.id).toSorted()).toEqual([id(1), id(2)]);
    expect([world.writes().length, fake.issues().length]).toEqual([before, 2]);
    expect((await everyIssue(a)).map(({ title }) => title).toSorted()).toEqual(['Edited', 'Task 1', 'Task 4']);
    expect(await a.ledger.issues.get(id(4))).toMatchObject({ priority: 1, blocked_by: [id(1)] });
    await expectRest(world);
  });

  test('a large run asks first, a dry run changes nothing, and a label narrows the scope', async () => {
    const { fake, a, open, writes } = await bridgedInMemory(name, [...issues(21), issue(22, { labels: ['public'] })]);
    fake.add({ title: 'From there' });
    await expect(a.bridge()).rejects.toMatchObject({
      code: 'CONFIRMATION_NEEDED',
      hint: expect.stringContaining('--yes'),
    });
    const commits = a.commits();
    expect(await a.bridge({ dryRun: true })).toMatchObject({ pulled: { created: 1 }, pushed: { created: 22 } });
    expect([writes().length, a.commits()]).toEqual([0, commits]);
    const narrowed = await open(a, { [`${name}.push_label`]: 'public' });
    expect(await narrowed.bridge({ push: true })).toMatchObject({ pulled: NOTHING, pushed: { created: 1 } });
    expect(await a.bridge({ pull: true })).toMatchObject({ pulled: { created: 1 }, pushed: NOTHING });
    expect((await a.bridge({ yes: true })).pushed.created).toBe(21);
  });
});
