// Sites as companies set them up: other languages, more levels, fewer rights, and fields of their own.
import { describe, expect, test } from 'vitest';
import { issue } from '../../../support/records.js';
import { bridged } from '../support/bridged.js';
import { changed, connected, KEY, NEW } from './connected.js';
import { GERMAN, WELSH } from './languages.js';

describe('an account in another language', () => {
  test.each([
    ['English on request', { language: WELSH }],
    ['the header ignored', { language: WELSH, obeysLanguage: false }],
    ['the header ignored, and no createmeta', { language: GERMAN, obeysLanguage: false, hasCreateMeta: false }],
  ])('gets the right types, priorities and statuses: %s', async (_, site) => {
    const { fake, tracker, update } = await connected({}, site);
    const types = { epic: 'Epic', feature: 'Story', task: 'Task', bug: 'Bug' };
    for (const [type, name] of Object.entries(types)) {
      const { ref, fields } = await tracker.create(KEY, { ...NEW, issue_type: type as never, priority: 1 });
      expect(fields).toMatchObject({ issue_type: type, priority: 1, status: 'open' });
      expect(fake.stored(ref)).toMatchObject({ type: name, priority: 'High' });
    }
    fake.closingNeeds = ['resolution'];
    expect(await update('SHIP-1', { status: 'closed' })).toEqual({});
    expect(fake.stored('SHIP-1').status).toBe('Done');
  });

  test('keeps a map in its own words', async () => {
    const { fake, update } = await connected(
      { 'jira.status_map': { in_progress: 'In Prüfung' } },
      { language: GERMAN },
    );
    await update(fake.add({ title: 'One' }), { status: 'in_progress' });
    expect(fake.stored('SHIP-1').status).toBe('In Review');
  });
});

describe('types', () => {
  test('one that could only be guessed is asked for', async () => {
    const site = { renamed: { Story: 'Change', Task: 'Request', Bug: 'Incident' } };
    const { fake, tracker } = await connected({}, site);
    await expect(tracker.create(KEY, NEW)).rejects.toThrow(/jira.type_map.task to one of .*Change, Request, Incident/);
    expect(fake.issues()).toEqual([]);
    const mapped = await connected({ 'jira.type_map': { task: 'Request' } }, site);
    await mapped.tracker.create(KEY, { ...NEW, issue_type: 'bug' });
    expect(mapped.fake.stored('SHIP-1').type).toBe('Task');
  });

  test('a renamed epic is known by its level, and a story stands in for a task', async () => {
    const { fake, tracker } = await connected({}, { renamed: { Epic: 'Voyage', Task: 'Spike' } });
    expect((await tracker.create(KEY, { ...NEW, issue_type: 'epic' })).fields.issue_type).toBe('epic');
    await tracker.create(KEY, NEW);
    expect(['SHIP-1', 'SHIP-2'].map((ref) => fake.stored(ref).type)).toEqual(['Epic', 'Story']);
  });

  test.each([true, false])('a parent above an epic gets its children (levels shown: %s)', async (showsLevels) => {
    const { fake, tracker, update } = await connected({}, { checksLevels: true, showsLevels });
    const { id, key: ref } = fake.insert({ type: 'Initiative' });
    const task = await tracker.create(KEY, NEW, { id, ref });
    const epic = await tracker.create(KEY, { ...NEW, issue_type: 'epic' }, { id, ref });
    expect([task, epic].map((one) => fake.stored(one.ref).type)).toEqual(['Task', 'Epic']);
    expect(await update(epic.ref, { parentId: id })).toEqual({});
    expect(await update(task.ref, { parentId: id })).toEqual({ parentId: expect.stringContaining('one level up') });
  });

  test('an account that may only read goes by the levels of the issues', async () => {
    const { fake, read } = await connected({}, { denied: new Set(['CREATE_ISSUES']), hasPriorityList: false });
    const { key } = fake.insert({ type: 'Initiative', priority: 'Low' });
    expect((await read(key)).fields).toMatchObject({ issue_type: 'epic', priority: 3 });
  });
});

describe('priorities', () => {
  test.each([
    [{ hasPriorityList: false }, 'Highest'],
    [{ hasPriorityList: false, renamed: { Highest: 'Mayday' } }, 'Highest'],
    [{ hasCreateMeta: false }, 'Highest'],
    [{ priorityScheme: ['High', 'Medium', 'Low'] }, 'High'],
    [{ hasPriorityList: false, hasCreateMeta: false }, 'Medium'],
  ])('with %j, priority 0 becomes %s', async (site, name) => {
    const { fake, tracker } = await connected({}, site);
    expect(fake.stored((await tracker.create(KEY, { ...NEW, priority: 0 })).ref).priority).toBe(name);
  });

  test('an outage of createmeta stops the run, where a guess could send another priority', async () => {
    const { fake, served, bridge, writes } = await bridged('jira', [issue(1, { priority: 0 })]);
    Object.assign(fake, { hasPriorityList: false });
    served.intercept = (request, handle) =>
      request.url.pathname.includes('createmeta') ? { status: 503 } : handle(request);
    await expect(bridge()).rejects.toMatchObject({ code: 'REMOTE_UNREACHABLE' });
    expect(writes()).toEqual([]);
    served.intercept = undefined;
    await bridge();
    expect(fake.issues()).toMatchObject([{ priority: 0 }]);
  });

  test('an unusual one is unknown where no list gives its place', async () => {
    const site = { hasPriorityList: false, hasCreateMeta: false, renamed: { Highest: 'Mayday' } };
    const { fake, read } = await connected({}, site);
    expect((await read(fake.add({ title: 'One', priority: 0 }))).fields).not.toHaveProperty('priority');
  });
});

describe('a token with scopes', () => {
  test('does without read:jira-user, but for assignees, and says so', async () => {
    const { tracker, update, notices } = await connected({}, { scopes: ['read:jira-work', 'write:jira-work'] });
    expect(notices).toMatchObject([{ message: expect.stringContaining('read:jira-user') }]);
    expect(await changed(tracker)).toEqual([]);
    const { ref } = await tracker.create(KEY, { ...NEW, assignee: 'ann' });
    expect(await update(ref, { assignee: 'ann' })).toEqual({ assignee: 'the token lacks the scope read:jira-user' });
  });

  test('is told which one it lacks to write, or to read', async () => {
    const { tracker } = await connected({}, { scopes: ['read:jira-work'] });
    await expect(tracker.create(KEY, NEW)).rejects.toThrow('lacks the scope write:jira-work');
    await expect(connected({}, { scopes: ['read:jira-user'] })).rejects.toThrow('lacks the scope read:jira-work');
  });
});

test.each([
  [{ name: 'Blocker', inward: 'is blocked by', outward: 'holds up' }, 'inward'],
  [{ name: 'Blockade', inward: 'wird blockiert von', outward: 'blockiert' }, 'inward'],
  [{ name: 'Blocks', inward: 'blocks', outward: 'is blocked by' }, 'outward'],
])('with the link type %j, the blocker is the %s issue', async (words, end) => {
  const { fake, read, update } = await connected({}, { blocks: { id: '10400', ...words } });
  const [blocker, blocked] = [fake.insert({}), fake.insert({})];
  await update(blocked.key, { blocked_by: { add: [blocker.id], remove: [] } });
  expect(fake.state.links).toMatchObject([{ [end]: blocker.id }]);
  expect((await read(blocked.key)).fields.blocked_by).toEqual([blocker.id]);
  expect((await read(blocker.key)).fields.blocked_by).toEqual([]);
});

test('a required reporter and parent are filled in, and any other required field is named', async () => {
  const { fake, tracker } = await connected({}, { required: ['reporter', 'parent'] });
  const { id, key: ref } = fake.insert({ type: 'Epic' });
  expect((await tracker.create(KEY, NEW, { id, ref })).fields.parentId).toBe(id);
  fake.required = ['components'];
  await expect(tracker.create(KEY, NEW)).rejects.toMatchObject({
    kind: 'refused',
    message: expect.stringContaining('components is required'),
  });
});

test('an issue that was closed with no resolution has its closing time, and an archived one is marked', async () => {
  const { fake, tracker, read } = await connected();
  const { key } = fake.insert({ status: 'Done', updated: Date.UTC(2026, 0, 1), isArchived: true });
  expect(await read(key)).toMatchObject({ closedAt: '2026-01-01T00:00:00.000Z', isArchived: true });
  expect(await changed(tracker)).toEqual([]);
});

test('an issue that is deleted between the list and its comments ends no run', async () => {
  const { fake, tracker } = await connected({}, { projectType: 'service_desk' });
  fake.addComment(fake.add({ title: 'One' }), 'Seen');
  const listed = await tracker.getByRef('SHIP-1');
  fake.remove('SHIP-1');
  expect(await tracker.complete(listed as never)).not.toHaveProperty('comments');
});
