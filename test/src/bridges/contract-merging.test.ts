// What every bridge must do with edits. Numbers name the faults that other bridges have had.
import { describe, expect, test } from 'vitest';
import { id, issue, issues } from '../../support/records.js';
import { bridged } from './support/bridged.js';
import { everyIssue, expectRest, NAMES, NOTHING, titled } from './support/contract.js';

describe.each(NAMES)('%s', (name) => {
  test('every field travels both ways, nothing of ours comes back, and a second run writes nothing (1-5, 10)', async () => {
    const description = 'Steps:\n\n- one\n- two\n\nSee https://example.com/a';
    const fields = {
      description,
      status: 'in_progress',
      priority: 1,
      issue_type: 'bug',
      labels: ['hull'],
      assignee: 'ann',
    };
    const world = await bridged(name, [
      issue(1, { issue_type: 'epic', blocks: [id(3)] }),
      issue(2, { ...fields, parentId: id(1), notes: 'Stays here' }),
      issue(3, { blocked_by: [id(1)], priority: 5 }),
      issue(4, { status: 'closed' }),
    ]);
    const { fake, a } = world;
    const blocker = fake.add({ title: 'Blocker', status: 'closed' });
    fake.addComment(
      fake.add({ ...fields, title: 'From there', description: 'Plain', blocked_by: [blocker] }),
      'Said there',
    );
    await a.ledger.issues.comment(id(2), 'Said here');
    expect(await a.bridge()).toMatchObject({
      pulled: { created: 2, updated: 0 },
      pushed: { created: 3, updated: 0 },
      skipped: [],
    });

    const [there, here] = [fake.issues(), await everyIssue(a)];
    const epic = titled(there, 'Task 1');
    expect([there.length, here.length, epic.blocked_by, titled(there, 'Task 3').blocked_by]).toEqual([
      5,
      6,
      [],
      [epic.ref],
    ]);
    expect(titled(there, 'Task 2')).toMatchObject({
      ...fields,
      description: expect.stringContaining('two'),
      parentId: epic.ref,
      comments: [expect.stringContaining('Said here')],
    });
    expect(titled(here, 'Task 2')).toMatchObject({ ...fields, notes: 'Stays here', comments: [{ text: 'Said here' }] });
    expect(titled(here, 'Task 3').priority).toBe(5);
    expect(titled(here, 'Blocker')).toMatchObject({
      status: 'closed',
      closed_at: expect.any(String),
      spec_context: '000-inbox',
    });
    expect(titled(here, 'From there')).toMatchObject({
      ...fields,
      description: 'Plain',
      blocked_by: [titled(here, 'Blocker').id],
      comments: [{ text: 'Said there' }],
      external_ref: expect.stringMatching(/^http/),
    });
    await expectRest(world);

    fake.edit(titled(there, 'From there').ref, { blocked_by: [], status: 'open', labels: [], assignee: '' });
    await a.ledger.issues.unlink(id(1), 'blocks', id(3));
    await a.ledger.issues.update(id(2), {
      parent: '',
      assignee: 'bob',
      priority: 3,
      status: 'closed',
      removeLabels: ['hull'],
    });
    expect(await a.bridge()).toMatchObject({
      pulled: { updated: 1 },
      pushed: { updated: 2 },
      skipped: [],
      conflicts: [],
    });
    expect(titled(fake.issues(), 'Task 2')).toMatchObject({
      parentId: '',
      assignee: 'bob',
      priority: 3,
      status: 'closed',
      labels: [],
    });
    expect(titled(fake.issues(), 'Task 3').blocked_by).toEqual([]);
    const { status, blocked_by, labels, assignee } = titled(await everyIssue(a), 'From there');
    expect([status, blocked_by, labels, assignee]).toEqual(['open', undefined, undefined, undefined]);
    await expectRest(world);
  });

  test('edits merge by field, line and label, and a value that loses can be brought back (1, 11)', async () => {
    const world = await bridged(name, [issue(1, { description: 'one\n\ntwo\n\nthree', labels: ['old'] })]);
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

  test('a value that is dropped is reported, and is not erased or sent for ever (11, 13)', async () => {
    const world = await bridged(name, issues(1));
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

  test('a list that lags neither undoes our edit nor hides theirs (8)', async () => {
    const { fake, a } = await bridged(name, issues(2));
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

  test('a twin that is deleted or moved is marked, and a deletion here only unlinks (9, 15)', async () => {
    const world = await bridged(name, [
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

  test('a large run asks first, a dry run changes nothing, and a label narrows the scope (14)', async () => {
    const { fake, a, open, writes } = await bridged(name, [...issues(21), issue(22, { labels: ['public'] })]);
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

  // Anything over ten pages shows it, so one service is enough for the costly full size.
  const count = name === 'github' ? 5000 : 1200;
  test(`with ${count} linked issues and no news, a run makes at most ten requests and no commit`, async () => {
    const { fake, a, served } = await bridged(name);
    for (let number = 0; number < count; number++) fake.add({ title: `Issue ${number}` });
    expect((await a.bridge()).pulled.created).toBe(count);
    const [requests, commits] = [served.requests.length, a.commits()];
    await a.bridge();
    expect(served.requests.length - requests).toBeLessThanOrEqual(10);
    expect(a.commits()).toBe(commits);
  });
});
