import { expect, test } from 'vitest';
import { openIn } from '../../../support/library.js';
import { id, issue, issues, time } from '../../../support/records.js';
import { solo, team } from '../../../support/sandbox.js';
import { card, expectAccessible, inChromium, PHONE, visit } from '../browser.js';
import { serve } from '../serve.js';

const HOUR = 3_600_000;
const ago = (hours) => new Date(Date.now() - hours * HOUR).toISOString();
const column = (name) => `.column[aria-label="${name}"]`;
const claimed = (number, terms = {}, fields = {}) =>
  issue(number, {
    status: 'in_progress',
    assignee: 'ann',
    active_claim: { by: 'ann', checkout: { id: 'c', folder: 'ship', branch: 'keel' }, at: ago(50), ...terms },
    ...fields,
  });
const submitted = (number) => claimed(number, {}, { submission: { branch: 'keel', commit: 'abc', at: ago(30) } });
const idsIn = (page, name) =>
  page.locator(`${column(name)} .card`).evaluateAll((cards) => cards.map(({ dataset }) => dataset.id));

async function expectInViewAndFocused(page, selector) {
  await page.waitForSelector(`${selector}:focus[aria-busy=false]`);
  const [{ x, y, width, height }, size] = [await page.locator(selector).boundingBox(), page.viewportSize()];
  expect(x >= 0 && y >= 0 && x + width <= size.width && y + height <= size.height).toBe(true);
}

inChromium('the board', () => {
  test('has five columns that agree with the commands, and says who holds what, where and for how long', async () => {
    const question = { id: 'c-1', author: 'ann', text: 'Oak?', question: true };
    const place = solo([
      claimed(1, { lease_seconds: 100 * 3600 }, { blocked_by: [id(5)], due_at: '2020-01-01', estimated_minutes: 90 }),
      claimed(2, { lease_seconds: 60 }),
      submitted(3),
      issue(4, { comments: [question] }),
      issue(5),
      claimed(6, { lease_seconds: 60 }, { comments: [question] }),
      issue(7, { status: 'hooked' }),
      issue(8, { status: 'closed', closed_at: '0001-01-01T00:00:00Z', updated_at: ago(50) }),
    ]);
    const { page, faults, see } = await visit(`${(await serve(place)).url}#/board`);
    for (const text of ['ann', 'for 2d', 'in ship, on keel', 'Lease ends in 2d', `Waits for ${id(5)}`])
      await see(text, card(1, 'In progress'));
    for (const text of ['Overdue 2020-01-01', 'Estimate 1h30m']) await see(text, card(1));
    await see('Lease ended 2d ago', card(2, 'Ready'));
    await see('In review for 1d', card(3, 'In review'));
    await see('Needs an answer', card(4, 'Blocked'));
    await see('Needs an answer', card(6, 'In progress'));
    await see('Its status is "hooked"', card(7, 'Blocked'));
    await see('2d ago', card(8, 'Done'));
    const listed = (command) => place.sl(`${command} -q`).stdout.trim().split('\n');
    expect(await idsIn(page, 'Ready')).toEqual(listed('ready'));
    expect(await idsIn(page, 'In review')).toEqual(listed('list --in-review'));
    expect(await page.locator('.columns').evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
    await expectAccessible(page);
    expect(faults).toEqual([]);
  });

  test('asks before it takes what is another’s, and takes no claim that it has not shown', async () => {
    const { a, b, sandbox } = team(2, [claimed(1), submitted(2), claimed(3, { lease_seconds: 60 }), issue(4)]);
    const raj = await openIn(sandbox, b, { actor: 'raj' });
    const { page, faults, go, see, press } = await visit(`${(await serve(a)).url}#/board`);
    const pressOn = async (number, key) => {
      await page.focus(`${card(number)}[aria-busy=false]`);
      await page.keyboard.press(key);
    };
    // By key, since two quick clicks in one spot would count as a double click.
    const agree = (name) => page.getByRole('button', { name, exact: true }).press('Enter');
    const holders = () => sandbox.published().map(({ assignee }) => assignee);

    await page.dragAndDrop(card(1), column('Ready'));
    await see(/ann holds it in ship, on keel, since .+ \(for 2d\)/, 'dialog');
    await expectAccessible(page);
    await press('Cancel');
    await pressOn(1, 'r');
    await raj.issues.release([id(1)]);
    await raj.issues.claim(id(1));
    await agree(`Release ${id(1)}`);
    await see('has changed since you saw it: raj (in clone1', '.toasts');
    await see('raj', card(1, 'In progress'));

    await raj.issues.claim(id(4));
    await pressOn(4, 'x');
    await page.waitForSelector(card(4, 'In progress'));
    expect(holders()).toEqual(['raj', 'ann', 'ann', 'raj']);

    await pressOn(2, 'w');
    await agree(`Withdraw ${id(2)}`);
    await expectInViewAndFocused(page, card(2, 'In progress'));
    await pressOn(3, 'c');
    await agree(`Take over ${id(3)}`);
    await expectInViewAndFocused(page, card(3, 'In progress'));

    await go(`issue?id=${id(1)}`);
    await press('Release');
    await agree(`Release ${id(1)}`);
    await see(`Released ${id(1)}.`);
    expect(holders()).toEqual([undefined, 'ann', 'tester', 'raj']);
    await page.keyboard.press('u');
    await see('Undid');
    expect([holders()[0], faults]).toEqual(['raj', []]);
  });

  test('keeps a card that a key moved in view and focused, wherever it lands, also after Undo', async () => {
    const place = solo([
      ...issues(25).map((record) => ({ ...record, priority: 1 })),
      claimed(26, {}, { assignee: 'tester', active_claim: undefined }),
      claimed(27, {}, { assignee: 'tester', active_claim: undefined, deferred: true }),
    ]);
    const { page, faults, see, press } = await visit(`${(await serve(place)).url}#/board`);
    await page.focus(card(26));
    await page.keyboard.press('r');
    await expectInViewAndFocused(page, card(26, 'Ready'));
    await see('Show more (5)');
    await press('Undo');
    await expectInViewAndFocused(page, card(26, 'In progress'));

    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('r');
    await expectInViewAndFocused(page, `.moved ${card(27)}`);
    await see('Deferred', '.moved');
    await expectAccessible(page);
    await page.keyboard.press('u');
    await expectInViewAndFocused(page, card(27, 'In progress'));

    await page.focus(card(1));
    await page.keyboard.down('x');
    await expectInViewAndFocused(page, card(1, 'Done'));
    await page.keyboard.down('x');
    await page.keyboard.up('x');
    await page.keyboard.press('x');
    await see('That key does nothing here');
    expect(await idsIn(page, 'Done')).toEqual([id(1)]);

    for (const key of ['ArrowLeft', 'ArrowLeft', 'End', 'Enter']) await page.keyboard.press(key);
    await expectInViewAndFocused(page, card(22));
    expect(faults).toEqual([]);
  });

  test('puts open epics first, and keeps a card in view when its lane goes behind "Show more"', async () => {
    const epics = issues(9).map((record) => ({ ...record, issue_type: 'epic', status: 'closed' }));
    const open = issue(10, { issue_type: 'epic', priority: 4 });
    const place = solo([...epics, open, ...epics.map((epic, index) => issue(11 + index, { parentId: epic.id }))]);
    const { page } = await visit(`${(await serve(place)).url}#/board?by=epic`);
    await page.focus(card(11));
    expect(await page.locator('.lane h2').first().innerText()).toBe('Task 10');
    await page.keyboard.press('x');
    await page.waitForSelector(card(11, 'Ready'), { state: 'detached' });
    await expectInViewAndFocused(page, card(11));
  });

  test('on a phone, opens on work, leads to each column, moves by touch, and comes back as it was left', async () => {
    const closed = issues(40, 2).map((record, index) => ({ ...record, status: 'closed', closed_at: time(99 - index) }));
    const { page, see, press } = await visit(`${(await serve(solo([issue(1), ...closed]))).url}#/board`);
    await page.setViewportSize(PHONE);
    await page.reload();
    await see('Ready', '[aria-current=true]');
    expect((await page.locator(card(1)).boundingBox()).x).toBeLessThan(40);
    await expectAccessible(page);
    expect(await page.locator('main').evaluate((box) => box.scrollWidth)).toBe(PHONE.width);
    for (const target of ['.card-move', '.column-tabs button']) {
      const { width, height } = await page.locator(target).first().boundingBox();
      expect(Math.min(width, height)).toBeGreaterThanOrEqual(44);
    }

    await press(`Move ${id(1)}`);
    await press('Claim');
    await expectInViewAndFocused(page, card(1, 'In progress'));

    await press('40 Done');
    await press('Show more (20)');
    await page.locator(card(35)).scrollIntoViewIfNeeded();
    await page.focus(card(35));
    const left = await page.locator(card(35)).boundingBox();
    await page.keyboard.press('Enter');
    await see('Task 35', 'h1');
    await page.goBack();
    await expectInViewAndFocused(page, card(35));
    expect(await page.locator(card(35)).boundingBox()).toEqual(left);
    await see('Done', '[aria-current=true]');
  });

  test('lists only the keys that work, also on a small tablet', async () => {
    const place = solo();
    for (const [flags, count] of [
      ['', 1],
      ['--read-only', 0],
    ]) {
      const { page, see, press } = await visit(`${(await serve(place, flags)).url}#/board`);
      await page.setViewportSize({ width: 600, height: 900 });
      await press('Shortcuts');
      await see('Open the issue', 'dialog');
      for (const key of ['c', 'x', 'n', 's', 'u'])
        expect(await page.locator('kbd').getByText(key, { exact: true }).count()).toBe(count);
      expect(await page.locator('html').evaluate((box) => box.scrollWidth)).toBe(600);
    }
  });
});
