// What every bridge must do on a real ledger.
import { describe, expect, test } from 'vitest';
import { id, issue, issues } from '../../support/records.js';
import { bridged } from './support/bridged.js';
import { everyIssue, expectRest, NAMES, titled } from './support/contract.js';
import { TOKEN } from './support/fake-tracker.js';

describe.each(NAMES)('%s', (name) => {
  test('every field travels both ways, nothing of ours comes back, and a second run writes nothing', async () => {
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

  test('clones that run at once make one twin and one comment', async () => {
    const world = await bridged(name, issues(2), 2);
    const { fake, a, b, clones } = world;
    await a.ledger.issues.comment(id(1), 'Once');
    await a.ledger.sync();
    fake.add({ title: 'From there' });
    await Promise.all(clones.map((clone) => clone.bridge()));
    for (const clone of clones) await clone.bridge();
    expect(
      fake
        .issues()
        .map(({ title }) => title)
        .toSorted(),
    ).toEqual(['From there', 'Task 1', 'Task 2']);
    const here = await everyIssue(b);
    expect([
      here.length,
      titled(here, 'Task 1').comments.length,
      titled(fake.issues(), 'Task 1').comments.length,
    ]).toEqual([3, 1, 1]);
    await expectRest(world);
  });

  test('a wrong token is named as the cause, by the doctor too, and is not shown', async () => {
    const { fake, a, open, served } = await bridged(name, issues(1));
    const [key] = Object.entries(fake.settings(served.url)).find(([, value]) => value === TOKEN);
    const wrong = await open(a, { [key]: 'wrong-secret' });
    const error = await wrong.bridge().catch((failure) => failure);
    expect(error.message).toMatch(/token|key/i);
    const { findings } = await wrong.ledger.doctor();
    expect(findings.filter(({ check }) => check === 'bridges')).toMatchObject([{ level: 'fault' }]);
    expect(JSON.stringify([error.message, error, findings])).not.toContain('wrong-secret');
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
