import { expect, test } from 'vitest';
import { sorted } from '../../../src/web/page/list/order.js';
import { openIn } from '../../support/library.js';
import { id, idsOf, issue, time } from '../../support/records.js';
import { solo, team } from '../../support/sandbox.js';
import { serve } from './serve.js';

const claim = { by: 'ann', checkout: { id: 'c', folder: 'ship' }, at: time(0) };

async function pageOf(place) {
  const { url } = await serve(place);
  const call = async (name, input = {}) => {
    const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(input) };
    return (await fetch(`${url}api/${name}`, request)).json();
  };
  const cards = async () => (await call('board.cards')).value.cards;
  return { call, cards, cardOf: async (number) => (await cards()).find((card) => card.id === id(number)) };
}

test('the cards’ order, and each sort of the list, is that of `sl list --all`', async () => {
  const place = solo([
    issue(1, { status: 'closed', updated_at: time(50), due_at: '2020-01-01' }),
    issue(2, { status: 'closed', closed_at: time(9), priority: 3, assignee: 'Zoe' }),
    issue(3, { status: 'closed', closed_at: time(9), estimated_minutes: 5, title: 'apple' }),
    issue(4, { updated_at: '2026-02-01T00:00:00.000000001Z', assignee: 'ann', due_at: '2021-01-01T10:00:00Z' }),
    issue(5, { updated_at: '2026-02-01T00:00:00.000000002Z', issue_type: 'bug', estimated_minutes: 60 }),
    issue(6, { status: 'in_progress', assignee: 'ANN', priority: 4, active_claim: { ...claim, lease_seconds: 1 } }),
  ]);
  const cards = await (await pageOf(place)).cards();
  expect(idsOf(cards)).toEqual(place.sl('list --all -q').stdout.trim().split('\n'));
  for (const key of ['id', 'title', 'status', 'priority', 'type', 'due', 'estimate', 'spec', 'assignee', 'updated'])
    for (const sort of [key, `-${key}`])
      expect(idsOf(sorted(cards, sort)), sort).toEqual(
        place.sl(`list --all -q --sort=${sort}`).stdout.trim().split('\n'),
      );
});

test('on a data branch, cards have the claims and questions of main', async () => {
  const place = solo([issue(1, { status: 'in_progress', assignee: 'ann', active_claim: claim }), issue(2), issue(3)]);
  for (const line of ['branch create x --switch', `release ${id(1)}`, `claim ${id(2)} --for 1h`, `ask ${id(3)} Oak?`])
    place.sl(line);
  const { cards, call } = await pageOf(place);
  expect(await cards()).toMatchObject([
    { stage: 'ready' },
    {
      stage: 'in_progress',
      assignee: 'tester',
      checkout: expect.stringContaining('solo'),
      claim: { ends: expect.any(Number) },
    },
    { stage: 'blocked', has_question: true },
  ]);
  place.sl(`claim ${id(1)} --actor bob`);
  expect((await call('board.close', { id: id(1) })).error.code).toBe('ALREADY_CLAIMED');
});

test('a move overrules only the hold that was seen, and never the definition of done', async () => {
  const { a, b, sandbox } = team(2, [
    issue(1),
    issue(2, {
      status: 'in_progress',
      assignee: 'ann',
      definition_of_done: { items: [{ item: 'Works', checked: false }] },
    }),
    issue(3),
  ]);
  const [raj, { call, cardOf }] = [await openIn(sandbox, b, { actor: 'raj' }), await pageOf(a)];
  const refusalOf = async (name, number, hold?) => (await call(name, { id: id(number), hold })).error?.code;
  await raj.issues.claim(id(1), { for: '1s' });
  expect(await refusalOf('board.release', 1)).toBe('ALREADY_CLAIMED');
  // As the card would have it once the lease had ended.
  const ended = `${(await cardOf(1)).hold.replace(/ ended$/, '')} ended`;
  await raj.issues.claim(id(1), { renew: true, for: '1h' });
  for (const name of ['board.release', 'board.close', 'board.claim', 'board.withdraw'])
    expect(await refusalOf(name, 1, ended), name).toBe('ALREADY_CLAIMED');

  expect((await call('board.close', { id: id(2), hold: (await cardOf(2)).hold })).error.message).toContain('Works');
  await call('board.close', { id: id(1), hold: (await cardOf(1)).hold, reason: 'Dropped' });
  expect(a.record(1)).toMatchObject({ status: 'closed', close_reason: 'Dropped' });

  sandbox.remote.remove('.');
  const { notices } = await call('board.close', { id: id(3) });
  expect([a.record(3).status, notices[0].message]).toEqual(['closed', expect.stringContaining('by the last sync')]);
});
