import { expect, test } from 'vitest';
import { id, issue, issues } from '../../../support/records.js';
import { solo } from '../../../support/sandbox.js';
import { expectAccessible, inChromium, PHONE, visit } from '../browser.js';
import { serve } from '../serve.js';

const row = (number) => `[role=cell] a[data-id="${id(number)}"]`;
const titlesOn = (page) => page.locator('[role=cell] a').allInnerTexts();

async function expectInViewAndFocused(page, number) {
  await page.waitForSelector(`${row(number)}:focus[aria-busy=false]`);
  const [link, table] = [await page.locator(row(number)).boundingBox(), await page.getByRole('table').boundingBox()];
  expect(link.y >= table.y && link.y + link.height <= table.y + table.height).toBe(true);
}

inChromium('the list', () => {
  test('works by keyboard alone, keeps the focus among rows that come and go, and comes back as it was left', async () => {
    const place = solo(issues(300));
    const { page, faults, go, see } = await visit(`${(await serve(place)).url}#/list`);
    const type = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await see('300 issues');
    for (const key of ['ArrowDown', 'Enter', 'Tab']) {
      await type('/');
      await page.waitForSelector('[aria-label="Search all text"]:focus');
      await type(key);
      await expectInViewAndFocused(page, 1);
    }
    await type('End');
    await expectInViewAndFocused(page, 300);
    await type('PageUp', 'PageDown', 'k');
    await expectInViewAndFocused(page, 299);
    await page.getByRole('table').evaluate((table) => table.scrollTo(0, 0));
    await see('Task 20');
    await type('k');
    await expectInViewAndFocused(page, 298);

    await type('PageUp', 'PageUp', 'PageUp');
    const left = [await page.locator(':focus').innerText(), await page.locator(':focus').boundingBox()];
    await type('Enter');
    await see(left[0], 'h1');
    await page.goBack();
    await page.waitForSelector('[role=cell] a:focus');
    expect([await page.locator(':focus').innerText(), await page.locator(':focus').boundingBox()]).toEqual(left);

    await type('Home', 'x');
    await see(`Closed ${id(1)}.`);
    await expectInViewAndFocused(page, 1);
    await type('u');
    await see('Undid');
    await page.waitForSelector(`[aria-rowindex="2"] ${row(1)}`);
    await expectInViewAndFocused(page, 1);

    await go('list?stage=ready');
    await see('Clear');
    await type('Home', 'c');
    await see('Outside the filter');
    await expectInViewAndFocused(page, 1);
    await see('299 issues');
    await expectAccessible(page);
    await type('r');
    await see(`Released ${id(1)}.`);
    expect([place.record(1).status, place.record(2).status, faults]).toEqual(['open', 'open', []]);
  });

  test('filters by a person in any spelling, by what needs attention and by one of many labels, also on a phone', async () => {
    const place = solo([
      issue(1, { assignee: 'alice adams', due_at: '2020-01-01', estimated_minutes: 90 }),
      issue(2, { assignee: 'Alice Adams ', due_at: '2999-01-01', priority: 4 }),
      issue(3, { assignee: 'Alice Adams', status: 'in_progress', submission: { commit: 'abc' } }),
      issue(4, { comments: [{ id: 'c-1', author: 'ann', text: 'Oak?', question: true }] }),
      issue(5, { labels: Array.from({ length: 166 }, (_, index) => `area-${index}`) }),
    ]);
    const { page, faults, go, see, press } = await visit(`${(await serve(place)).url}#/list?assignee=alice+adams`);
    await see('3 issues');
    const hues = await page.locator('.avatar').evaluateAll((avatars) => avatars.map(({ style }) => style.cssText));
    expect(new Set(hues).size).toBe(1);
    await see('1h30m', '[data-column=estimate]');
    await see('2020-01-01', '[data-column=due] .attention');
    await page.getByLabel(/^alice adams\s*3$/i).uncheck();
    await see('5 issues');
    for (const [label, title] of [
      ['Overdue', 'Task 1'],
      ['In review', 'Task 3'],
      ['Needs an answer', 'Task 4'],
    ]) {
      await page.getByRole('group', { name: 'Attention' }).getByLabel(label).check();
      await see(/^1 issue$/);
      expect(await titlesOn(page)).toEqual([title]);
      await page.goBack();
      await see('5 issues');
    }

    await page.setViewportSize(PHONE);
    await page.getByLabel('Order').selectOption('-priority');
    await page.waitForSelector(`[aria-rowindex="2"] ${row(2)}`);
    await see('P4', '[role=cell]');
    await press('Filters');
    await page.getByLabel('Find among labels').fill('area-165');
    await page.getByLabel(/^area-165/).check();
    await see(/^1 issue$/);
    await go('list');
    await see('5 issues');
    await expectAccessible(page);
    expect(
      await page.locator('main, .table').evaluateAll((all) => all.map((box) => box.scrollWidth - box.clientWidth)),
    ).toEqual([0, 0]);
    expect(faults).toEqual([]);
  });
});
