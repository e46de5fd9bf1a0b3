// The engine is the same for every service, so one stands for all.
import { expect, test } from 'vitest';
import { commentsOf } from '../../../../src/model/comments.js';
import { id, issue, time } from '../../../support/records.js';
import { bridged } from '../support/bridged.js';

const textsOf = (clone, number = 1) => commentsOf(clone.record(number)).map(({ text }) => text);
const idOf = (clone, text) => commentsOf(clone.record(1)).find((comment) => comment.text === text)?.id;
const edit = (clone, from, to) => clone.sl(['comment', id(1), to, '--edit', idOf(clone, from)]);
const remove = (clone, text) => clone.json(['comment', id(1), '--delete', idOf(clone, text)]);

function editThere(fake, index, body) {
  fake.at('1').comments[index].body = body;
  fake.edit('1', {});
}

test('a deleted comment stays away, also after an edit there and a link to another issue and back', async () => {
  const sent = { id: 1, author: 'ann', created_at: time(1), text: 'Sent' };
  const { fake, a, bridge } = await bridged('github', [issue(1, { comments: [sent] }), issue(2, { status: 'closed' })]);
  await bridge();
  fake.addComment('1', 'Pulled');
  await bridge();
  for (const text of ['Sent', 'Pulled'])
    expect(remove(a, text).still_shown_in).toEqual([{ bridge: 'github', ref: '1', url: a.record(1).external_ref }]);
  editThere(fake, 1, 'Pulled, and edited');
  await bridge({ full: true });
  expect(textsOf(a)).toEqual([]);

  const { bridges } = a.ledger;
  await bridges.unlink('github', id(1));
  await bridges.link('github', id(2), '1');
  await bridges.unlink('github', id(2));
  await bridges.link('github', id(1), '1');
  fake.addComment('1', 'Later');
  await bridge();
  expect([textsOf(a), fake.at('1').comments.length]).toEqual([['Later'], 3]);
});

test('an edited comment is not posted again, and an edit there replaces it only with a conflict', async () => {
  const { fake, a, bridge } = await bridged('github', [issue(1, { comments: ['No id'] })]);
  await bridge();
  fake.addComment('1', 'Pulled');
  await bridge();
  expect(edit(a, 'No id', 'Mine').stderr).toMatch(/GitHub still shows .* Edit it there too: http/);
  edit(a, 'Pulled', 'Corrected');
  expect((await bridge({ full: true })).conflicts).toEqual([]);
  expect([textsOf(a), fake.at('1').comments.length]).toEqual([['Mine', 'Corrected'], 2]);

  editThere(fake, 1, 'Reworded');
  const { conflicts } = await bridge({ full: true, prefer: 'service' });
  expect([textsOf(a), conflicts]).toMatchObject([['Mine', 'Reworded'], [{ ours: 'Corrected', kept: 'theirs' }]]);
  await a.ledger.conflicts.resolve([conflicts[0].id], 'ours');
  await bridge({ full: true });
  expect(textsOf(a)).toEqual(['Mine', 'Corrected']);
});

test('imported comments that were changed before the first link are still known there', async () => {
  const comments = ['Deleted', 'Edited'].map((text, n) => ({ id: n, author: 'ann', created_at: time(n), text }));
  const { fake, a, bridge } = await bridged('github', [issue(1, { comments, external_ref: 'gh-1' })]);
  fake.add({ title: 'Task 1' });
  for (const { text } of comments) fake.addComment('1', text);
  a.sl('list');
  remove(a, 'Deleted');
  edit(a, 'Edited', 'Better');
  await a.ledger.bridges.link('github', id(1), '1');
  await bridge();
  await bridge({ full: true });
  expect([textsOf(a), fake.at('1').comments.length]).toEqual([['Better'], 2]);
});
