import { describe, expect, test } from 'vitest';
import { bridgedInMemory } from '../support/in-memory.js';

const MARKDOWN = '# Plan\n- see https://a.example/b\n    - and [this](https://a.example/c)\n\n\nThe end\n';
const NOTHING = { pulled: { created: 0, updated: 0 }, pushed: { created: 0, updated: 0 }, conflicts: [], skipped: [] };

async function withOneIssue(fields = {}) {
  const world = await bridgedInMemory('linear');
  const { id } = await world.a.ledger.issues.create({ title: 'One', spec: '001-one', ...fields });
  const first = await world.bridge();
  return { ...world, id, first, ledger: world.a.ledger };
}

describe('a sync with Linear', () => {
  test('never takes rewritten Markdown or a lossy map for an edit', async () => {
    const fields = {
      description: MARKDOWN,
      priority: 5,
      type: 'bug',
      labels: ['bug', 'small'],
      assignee: 'ann@example.com',
    };
    const { fake, bridge, writes, ledger, id, first, a } = await withOneIssue(fields);
    const before = await ledger.issues.get(id);
    expect([first.skipped, a.notices.filter(({ level }) => level === 'warning')]).toEqual([[], []]);
    const { description } = fake.issues()[0];
    expect(description).toContain('* see [https://a.example/b](<https://a.example/b>)');
    for (const full of [false, true]) expect(await bridge({ full })).toMatchObject(NOTHING);
    expect(writes()).toHaveLength(1);
    expect(await ledger.issues.get(id)).toEqual(before);
    expect(before).toMatchObject({
      priority: 5,
      labels: fields.labels,
      assignee: fields.assignee,
      description: expect.stringContaining('- see https'),
    });

    fake.edit('ENG-1', { description: `${description}\n\nAdded there` });
    expect(await bridge()).toMatchObject({ ...NOTHING, pulled: { updated: 1 } });
    expect((await ledger.issues.get(id)).description).toContain('Added there');
    expect(await bridge()).toMatchObject(NOTHING);
    expect(writes()).toHaveLength(1);
  });

  test('has no conflict with its own rewritten text after a lost reply', async () => {
    const { fake, served, bridge, writes, ledger, id } = await withOneIssue();
    await ledger.issues.update(id, { description: MARKDOWN });
    served.intercept = async (request, handle) => {
      if (writes().length === 1) return handle(request);
      if (fake.isWrite(request)) await handle(request);
      return fake.rateLimited(3600);
    };
    await expect(bridge()).rejects.toThrow(/rate limit/);
    served.intercept = undefined;
    expect(await bridge()).toMatchObject(NOTHING);
    expect(writes()).toHaveLength(2);
  });

  test('leaves "In Review" alone, and reports a close that Linear only claims to have made', async () => {
    const { fake, served, bridge, ledger, id } = await withOneIssue();
    await ledger.issues.update(id, { status: 'in_progress', title: 'Renamed' });
    fake.setState('ENG-1', 'In Review');
    await bridge();
    expect([fake.stateOf('ENG-1'), fake.issues()[0].title]).toEqual(['In Review', 'Renamed']);

    await ledger.issues.update(id, { status: 'closed' });
    const claimed = { status: 200, body: { data: { result: { success: true } } } };
    served.intercept = (request, handle) => (fake.isWrite(request) ? claimed : handle(request));
    const skipped = [{ id, reason: expect.stringContaining('did not take its status') }];
    expect(await bridge()).toMatchObject({ pushed: { updated: 0 }, skipped });
    expect((await ledger.issues.get(id)).status).toBe('closed');
  });

  test('keeps an edit of an archived issue until it is restored, and never recreates a trashed one', async () => {
    const { fake, bridge, writes, ledger, id } = await withOneIssue();
    fake.archive('ENG-1');
    await ledger.issues.update(id, { title: 'Waiting' });
    expect((await bridge()).skipped).toEqual([{ id, reason: expect.stringContaining('archived') }]);
    fake.data.get('ENG-1').archivedAt = null;
    await bridge();
    expect(fake.issues()).toMatchObject([{ title: 'Waiting' }]);

    fake.remove('ENG-1');
    await ledger.issues.update(id, { title: 'Kept' });
    expect((await bridge()).skipped).toEqual([{ id, reason: expect.stringContaining('deleted') }]);
    expect([writes().length, (await ledger.issues.get(id)).title]).toEqual([2, 'Kept']);
  });
});
