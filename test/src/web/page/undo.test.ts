import { expect, onTestFinished, test } from 'vitest';
import { openIn } from '../../../support/library.js';
import { id, issue, issues } from '../../../support/records.js';
import { solo, team } from '../../../support/sandbox.js';
import { card, expectAccessible, inChromium, visit } from '../browser.js';
import { serve } from '../serve.js';

inChromium('changes from the page', () => {
  test("Undo takes back that very change, after a sync and others' writes, and says what it had to leave", async () => {
    const { a, b, sandbox } = team(2);
    const sameActor = await openIn(sandbox, a);
    const { page, faults, see, press } = await visit((await serve(a)).url);
    const pressOn = async (number, key) => {
      await page.focus(card(number));
      await page.keyboard.press(key);
    };
    await pressOn(1, 'x');
    await page.waitForSelector(card(1, 'Done'));
    // Pointing at it keeps it.
    await page.hover('.toasts .undo');
    await sameActor.issues.update(id(2), { title: 'A later write' });
    b.sl(`update ${id(3)} --priority 0`);
    b.sync();
    await sameActor.sync();
    await expectAccessible(page);
    await press('Undo');
    await page.waitForSelector(card(1, 'Ready'));
    expect([a.record(1).status, a.record(2).title]).toEqual(['open', 'A later write']);

    await pressOn(2, 'c');
    await see(`Claimed ${id(2)}`);
    await page.waitForSelector(card(2, 'In progress'));
    await page.keyboard.press('u');
    await page.waitForSelector(card(2, 'Ready'));
    expect(sandbox.published()[1].status).toBe('open');
    await page.keyboard.press('u');
    await see('no change left to undo');

    await page.click(card(3));
    await press('Edit');
    await page.getByLabel('Title').fill('Mine');
    await press('Save');
    await see('Mine', 'h1');
    await page.waitForSelector('dialog', { state: 'detached' });
    await sameActor.issues.update(id(3), { title: 'Theirs' });
    await page.keyboard.press('u');
    await see('1 value changed again since');
    expect([a.record(3).title, faults]).toEqual(['Theirs', []]);
  });

  test('an undo that can never work says why, and is not offered again', async () => {
    const { a } = team(1);
    a.sl('config set --local auto-commit off');
    const { page, see, press } = await visit((await serve(a)).url);
    await page.focus(card(1));
    await page.keyboard.press('x');
    await page.hover('.toasts .undo');
    a.sl(`update ${id(2)} --priority 0`);
    a.sync();
    await press('Undo');
    await see(/That change, .* has no commit of its own/, '.toasts');
    expect(await page.locator('.toasts .undo').count()).toBe(0);
  });

  test('a slow double click removes one row', async () => {
    const place = solo([issue(1, { blocked_by: [id(2), id(3)] }), ...issues(2, 2)]);
    const { page, go, see } = await visit((await serve(place)).url);
    await go(`issue?id=${id(1)}`);
    const unlink = (number) => page.getByRole('button', { name: `Unlink ${id(number)}` });
    // The clicks carry their own times, so a busy machine can't put them further apart.
    const clickAt = (number, timeStamp) =>
      unlink(number).evaluate((button, value) => {
        const click = new MouseEvent('click', { bubbles: true, detail: 1, clientX: 50, clientY: 50 });
        button.dispatchEvent(Object.defineProperty(click, 'timeStamp', { value }));
      }, timeStamp);
    await clickAt(2, 10_000);
    await unlink(2).waitFor({ state: 'detached' });
    await clickAt(3, 10_600);
    await page.keyboard.press('u');
    await see('Undid');
    expect(place.record(1).blocked_by.toSorted()).toEqual([id(2), id(3)]);
    await clickAt(3, 12_000);
    await unlink(3).waitFor({ state: 'detached' });
  });

  test('a write that has to wait says so, and so does a search that fails', async () => {
    const { page, go, see } = await visit((await serve(solo())).url);
    onTestFinished(() => page.unrouteAll());
    const held = new Promise((resolve) => void page.route('**/api/board.close*', resolve));
    await page.route('**/api/issues.page*', (request) => request.abort());
    await page.focus(card(1));
    await page.keyboard.press('x');
    await see('Still saving', '.toasts');
    await (await held).continue();
    await see(`Closed ${id(1)}`);
    expect(await page.getByText('Still saving').count()).toBe(0);
    await go('list?q=task');
    await see('Descriptions and comments were not searched');
  });

  test('Back and reload find a screen as it was left, and each filter is a step', async () => {
    const place = solo(issues(60));
    const ledger = await openIn(place.sandbox, place);
    for (let number = 1; number <= 12; number++) await ledger.issues.update(id(number), { priority: 0 });
    const { page, faults, go, see } = await visit((await serve(place)).url);
    const scrolled = () => page.locator('main').evaluate((main) => main.scrollTop);
    const leaveAndReturn = async (link) => {
      await page.locator(link).scrollIntoViewIfNeeded();
      const top = await scrolled();
      expect(top).toBeGreaterThan(0);
      await page.click(link);
      await see('History');
      await page.goBack();
      await page.waitForSelector(`${link}:focus`);
      await expect.poll(scrolled).toBe(top);
      await page.reload();
      await page.waitForSelector(`${link}:focus`);
      await expect.poll(scrolled).toBe(top);
    };
    await page.getByRole('button', { name: /Show more/ }).click();
    await leaveAndReturn(card(45));
    // This screen has to load before it can be scrolled.
    await go('activity');
    await page.waitForSelector('.commit');
    await page.keyboard.press('PageDown');
    await expect.poll(scrolled).toBeGreaterThan(0);
    // A scroll that still glides would move what is measured next.
    await page.keyboard.press('End');
    await page.waitForFunction(
      (main) => main.scrollTop + main.clientHeight >= main.scrollHeight - 1,
      await page.$('main'),
    );
    await leaveAndReturn(`.commit:last-child a[href$="${id(9)}"]`);

    await go('board');
    await page.getByLabel('Filter cards').pressSequentially('task 5');
    await page.getByLabel('Grouping').selectOption('spec');
    for (const hash of ['#/board?q=task+5', '#/board', '#/activity']) {
      await page.goBack();
      expect(new URL(page.url()).hash).toBe(hash);
    }
    expect(faults).toEqual([]);
  });
});
