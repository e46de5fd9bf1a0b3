import { expect, test } from 'vitest';
import { listen } from '../../../support/library.js';
import { id, idsOf, issue, time } from '../../../support/records.js';
import { solo, syncAll, team } from '../../../support/sandbox.js';

const kindsOf = (items) => items.map(({ kind, issue: about }) => `${kind} ${about?.id.slice(-1)}`);
const inboxOf = async ({ ledger }) => kindsOf(await ledger.team.inbox());

test('a question holds its issue until the answer, which stays until the asker writes', async () => {
  const place = solo();
  const [agent, kim, lee] = [await listen(place, 'agent'), await listen(place, 'Kim Lee'), await listen(place, 'lee')];
  const first = await agent.ledger.team.ask(id(1), 'Oak, @kim?', { to: '@kim' });
  await agent.ledger.team.ask(id(1), 'How many?');
  expect(idsOf(await lee.issues.ready())).toEqual([id(2), id(3)]);
  expect([await inboxOf(kim), await inboxOf(lee), await inboxOf(agent)]).toEqual([
    ['question 1', 'question 1'],
    ['question 1'],
    [],
  ]);

  await lee.ledger.team.answer(id(1), 'Four');
  await expect(lee.ledger.team.answer(id(1), 'Oak')).rejects.toMatchObject({ hint: expect.stringContaining(first.id) });
  expect((await kim.ledger.team.answer(id(1), 'Oak')).answers).toBe(first.id);
  expect([await inboxOf(kim), await inboxOf(agent)]).toEqual([[], ['answer 1', 'answer 1']]);
  expect(await lee.issues.ready()).toHaveLength(3);
  await agent.issues.update(id(2), { priority: 1 });
  expect(await inboxOf(agent)).toHaveLength(2);
  await agent.issues.update(id(1), { priority: 1 });
  expect(await inboxOf(agent)).toEqual([]);
});

test('bad questions and answers are refused, and a name that nobody has is told', async () => {
  const place = solo([issue(1, { assignee: 'Kim Lee' }), issue(2, { status: 'closed' })]);
  const { ledger, issues, heard } = await listen(place);
  const plain = await issues.comment(id(1), 'No question');
  await expect(ledger.team.ask(id(1), ' ')).rejects.toThrow('empty');
  await expect(ledger.team.ask(id(1), 'Why?', { to: ' ' })).rejects.toThrow('name');
  await expect(ledger.team.ask(id(2), 'Why?')).rejects.toThrow('closed');
  await expect(ledger.team.answer(id(1), 'So')).rejects.toThrow('no open question');
  await expect(ledger.team.answer(id(1), 'So', { question: plain.id })).rejects.toThrow('is no question');
  await ledger.team.ask(id(1), 'Why?', { to: 'kim' });
  expect(heard()).toBe('');
  const lost = await ledger.team.ask(id(1), 'Why?', { to: 'kmi lee' });
  expect(heard()).toContain('Did you mean Kim Lee?');
  expect((await ledger.team.answer(id(1), 'So', { question: lost.id })).answers).toBe(lost.id);
});

test('the inbox has each kind in its order, and only what is yours', async () => {
  const by = (author, text, fields = {}) => ({ id: text, author, created_at: time(1), text, ...fields });
  const checkout = { id: 'far', folder: 'far' };
  const started = { status: 'in_progress', assignee: 'bob' };
  const gate = (approvers) => ({ step_type: 'gate', gate: { approvers } });
  const place = solo([
    issue(1, { status: 'closed', comments: [by('bob', 'Why, @ann?')] }),
    issue(2, { due_at: '2020-01-01' }),
    issue(3, { ...started, active_claim: { by: 'bob', at: time(0), checkout, lease_seconds: 1 } }),
    issue(4, gate(['Ann'])),
    issue(5, { ...started, submission: { by: 'bob', at: time(0), commit: 'abc', branch: 'topic' } }),
    issue(6, { comments: [by('ann', 'q', { question: true }), by('bob', 'a', { answers: 'q' })] }),
    issue(7, { comments: [by('bob', 'q', { question: true })] }),
    issue(11, { due_at: '2020-01-01', assignee: 'bob' }),
    issue(12, gate(['bob'])),
    issue(13, { ...gate([]), blocked_by: [id(2)] }),
    issue(14, { ...started, submission: { by: 'bob', to: 'kim', commit: 'abc' } }),
    issue(15, { status: 'closed', comments: [by('bob', 'q', { question: true })] }),
    issue(16, { comments: 'odd @', submission: 7, active_claim: [] }),
  ]);
  const [ann, bob] = [await listen(place), await listen(place, 'bob')];
  await bob.issues.update(id(2), { title: 'His' });
  await ann.issues.save(id(2), { seen: { title: 'Task 2' }, values: { title: 'Hers' } });
  const all = ['question 7', 'answer 6', 'review 5', 'conflict 2', 'gate 4', 'expired 3', 'overdue 2', 'mention 1'];
  expect(await inboxOf(ann)).toEqual(all);
  expect(await ann.ledger.prime()).toMatch(/^# .*\n\n.*\n\n.*conflicts.*\n\n## Needs you\n\n- question on SL-000007/);
  const shown = place.sl('status --actor ann').stdout;
  expect(shown).toMatch(/^Needs you\n[^]*2 in review, 1 waiting for an answer/);
  expect(
    place
      .sl('inbox --actor ann')
      .stdout.split('\n')
      .filter((line) => line.length > 80),
  ).toEqual([]);
  expect(kindsOf(await ann.ledger.team.clearInbox())).toEqual(all.filter((item) => !/answer|mention/.test(item)));
  await ann.ledger.history.undo();
  expect(await inboxOf(ann)).toEqual(all);
});

test('clearing holds in every clone, and hides no mention that had yet to arrive', () => {
  const { a, b } = team();
  a.sl(['comment', id(1), 'First, @kim']);
  syncAll(a, b);
  a.sl(['comment', id(1), 'Second, @kim']);
  b.sl('inbox --clear --actor kim');
  b.sl(`update ${id(1)} -p 0 --actor kim`);
  syncAll(a, b, a);
  expect(a.json('inbox --actor kim').map(({ text }) => text)).toEqual(['Second, @kim']);
});

test('a question is published at once, from a data branch too, and is kept while the remote is down', () => {
  const { sandbox, a } = team(1);
  a.sl('branch create draft --switch');
  a.sl(`ask ${id(1)} Oak? --actor agent`);
  expect(sandbox.published()[0].comments).toMatchObject([{ text: 'Oak?', question: true }]);
  a.git('remote set-url origin /nowhere');
  expect(a.sl(`answer ${id(1)} -`, { input: 'Oak\n' }).stderr).toContain('saved here, but not published');
  expect(a.json('inbox --actor agent')).toMatchObject([{ kind: 'answer', by: 'tester', text: 'Oak' }]);
});
