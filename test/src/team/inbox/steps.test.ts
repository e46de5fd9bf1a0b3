import { expect, test } from 'vitest';
import { call } from '../../../../src/api/call.js';
import { enterSandbox } from '../../../support/library.js';
import { id, issue, time } from '../../../support/records.js';
import { solo, team } from '../../../support/sandbox.js';

const COMMIT = 'c'.repeat(40);
const held = (fields = {}) => ({
  status: 'in_progress',
  assignee: 'bob',
  active_claim: { by: 'bob', at: time(0), checkout: { id: 'far', folder: 'far' }, lease_seconds: 60 },
  ...fields,
});
const submitted = (fields = {}) =>
  held({ submission: { by: 'bob', at: time(0), branch: 'topic', commit: COMMIT, ...fields } });
const said = (author, text, fields = {}) => ({ id: text, author, created_at: time(1), text, ...fields });

function asAnn(place) {
  enterSandbox(place.sandbox);
  return (name, input = {}) => call(name, input, { cwd: place.dir, actor: 'ann' });
}

test('the entries are the items of `sl inbox`, with what it takes to act on them', async () => {
  const place = solo([
    issue(1, { comments: [said('ann', 'Oak?', { question: true }), said('bob', 'Ash', { answers: 'Oak?' })] }),
    issue(2, submitted({ pr: 'https://git.example/pull/7', fork: 'f'.repeat(40) })),
    issue(3, submitted({ pr: 'javascript:alert(1)', fork: '$(id)' })),
    issue(4, submitted({ pr: { type: 'img' }, commit: '--output=x' })),
    issue(5, { step_type: 'gate', gate: {} }),
    issue(6, { blocked_by: [id(5)] }),
    issue(7, { parentId: id(6), due_at: '2999-01-01T00:00Z' }),
    issue(8, { defer_until: '2999-06-01' }),
  ]);
  const { actor, branch, entries, changes_at } = (await asAnn(place)('inbox.read')).value;
  expect(entries).toMatchObject(place.json('inbox --actor ann'));
  expect([actor, branch, changes_at]).toEqual(['ann', null, Date.UTC(2999, 0, 1) + 1]);
  expect(entries[0]).toMatchObject({ ref: 'Ash', question: 'Oak?' });
  expect(entries.slice(1, 4).map(({ review }) => [review.pr, review.command])).toEqual([
    ['https://git.example/pull/7', 'git fetch --all && git diff ffffffffffff cccccccccccc'],
    [undefined, 'git fetch --all && git show cccccccccccc'],
    [undefined, undefined],
  ]);
  expect(entries[4].holds.map(({ title }) => title)).toEqual(['Task 6', 'Task 7']);
});

test('clearing leaves the messages that were not named', async () => {
  const run = asAnn(solo([issue(1, { comments: [said('bob', 'One, @ann'), said('bob', 'Two, @ann')] })]));
  expect((await run('inbox.clear', { only: [{ issue: id(1), comment: 'One, @ann' }] })).value).toBe(1);
  expect((await run('inbox.read')).value.entries).toMatchObject([{ text: 'Two, @ann' }]);
});

test('a lease is freed only if the remote shows it ended', async () => {
  const { sandbox, a, b } = team(2, [issue(1, held()), issue(2, held()), issue(3, held()), issue(4, held())]);
  const run = asAnn(a);
  b.sl(`claim ${id(1)} --actor cy`);
  await expect(run('inbox.free', { id: id(1) })).rejects.toThrow(/not freed: cy .* is at work/);
  b.edit(2, { lease_renewed_at: new Date().toISOString() });
  b.sync();
  await expect(run('inbox.free', { id: id(2) })).rejects.toThrow(/not freed: bob .* is at work/);
  await run('inbox.free', { id: id(3) });
  await expect(run('inbox.free', { id: id(3) })).rejects.toThrow('no lease');
  expect(sandbox.published().map(({ assignee }) => assignee)).toEqual(['cy', 'bob', undefined, 'bob']);
  a.git('remote set-url origin /nowhere');
  await expect(run('inbox.free', { id: id(4) })).rejects.toThrow('only the remote knows');
  expect((await run('inbox.read')).value.entries).toMatchObject([{ issue: { id: id(4) } }]);
});

test('each step is published on main from a data branch, or says that it is only saved', async () => {
  const late = { due_at: '2020-01-01' };
  const gate = { step_type: 'gate', gate: {} };
  const records = [issue(1, submitted()), issue(2, submitted()), issue(3, gate), issue(4, late), issue(5, gate)];
  const { sandbox, a } = team(1, records);
  const run = asAnn(a);
  a.sl('branch create draft --switch');
  await run('inbox.sendBack', { id: id(1), text: 'Add a test' });
  await run('inbox.close', { id: id(2) });
  await run('inbox.approve', { id: id(3) });
  await run('inbox.setDue', { id: id(4), due: '2999-01-01' });
  const published = sandbox.published();
  expect(published.slice(0, 4)).toMatchObject([
    { status: 'in_progress', assignee: 'bob', comments: [{ author: 'ann', text: 'Add a test' }] },
    { status: 'closed' },
    { status: 'closed', gate: { approved_by: 'ann' } },
    { due_at: '2999-01-01' },
  ]);
  expect(published[0].submission).toBeUndefined();
  await run('inbox.approve', { id: id(5) });
  await run('history.undo');
  expect(sandbox.published()[4].status).toBe('open');
  a.git('remote set-url origin /nowhere');
  expect((await run('inbox.approve', { id: id(5) })).notices[0].message).toContain('saved here, but not published');
  expect((await run('inbox.read')).value).toMatchObject({ branch: 'draft', entries: [] });
});
