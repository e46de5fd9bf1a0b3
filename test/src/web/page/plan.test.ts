import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { openIn } from '../../../support/library.js';
import { id } from '../../../support/records.js';
import { solo } from '../../../support/sandbox.js';
import { after, CLOSED, EPIC, numbered, numbersOf, phases, under } from '../../issues/views/plan/ledgers.js';
import { expectAccessible, inChromium, PHONE, visit } from '../browser.js';
import { serve } from '../serve.js';

const idsIn = async (page, selector) =>
  numbersOf(await page.locator(selector).evaluateAll((all) => all.map(({ dataset }) => dataset.id)));
const row = (number) => `.epic[data-id="${id(number)}"]`;
const node = (number) => `.node[data-id="${id(number)}"]`;

const IMPORTED = `# Tasks: Boat
## Phase 1: Hull
- [ ] T001 Keel
- [ ] T002 Ribs
## Phase 2: Rig
- [ ] T003 Mast
- [ ] T004 Sail
`;

async function expectFitsPhone(page) {
  await page.setViewportSize(PHONE);
  await expectAccessible(page);
  expect(await page.locator('html, main').evaluateAll((all) => all.map((box) => box.scrollWidth))).toEqual([375, 375]);
}

inChromium('the plan', () => {
  test('follows the waits of sl ready through parents and specs, live and in an export', async () => {
    const place = solo(numbered(phases(EPIC)));
    const ledger = await openIn(place.sandbox, place);
    const launch = await ledger.issues.create({ title: 'Launch', spec: '002-launch' });
    const { url } = await serve(place);
    const { page, faults, go, see } = await visit(url);
    await go('plan');
    await see('Longest chain: 8 issues');
    expect(await idsIn(page, '.node[data-chain=true]')).toBe('2 3 4 1 6 7 8 5');
    expect(await page.locator('[data-chain=true] [data-through-parent=true]').count()).toBe(3);
    await ledger.issues.link(id(5), 'blocks', launch.id);
    await go('plan?spec=002-launch');
    await see('Longest chain: 9 issues');
    await see('In 001-demo', node(2));
    place.write('tasks.md', IMPORTED);
    place.sl('import tasks.md --spec 003-imported');
    await go('plan?spec=003-imported');
    await see('Longest chain: 7 issues, with 3 self-closing parents among them');
    expect(faults).toEqual([]);

    place.sl('web --export site');
    const site = await visit(pathToFileURL(place.path('site/index.html')).href);
    await site.go(`plan?epic=${id(5)}`);
    await site.see('Longest chain: 8 issues');
    await site.see('Task 2', '[data-hold=blocker]');
    expect(site.faults).toEqual([]);
  });

  test('says which epic is behind and why, with the figures of the board and of sl', async () => {
    const place = solo(
      numbered([
        EPIC,
        [under(1), CLOSED],
        [EPIC, { due_at: '2020-01-01' }],
        [EPIC, under(3)],
        [under(4), CLOSED, { title: 'Needle', updated_at: '2026-02-03T12:00:00Z' }],
        [under(4), after(7), { estimated_minutes: 90 }],
        { status: 'in_progress', assignee: 'ann', created_at: undefined },
        [EPIC, CLOSED],
        [under(8), CLOSED],
        [EPIC, CLOSED, { created_at: '2026-01-01T12:00:00Z' }],
      ]),
    );
    const { page, faults, go, see, press } = await visit((await serve(place)).url);
    await go('plan');
    await see('2 left, estimated at 1h30m for 1 of them', row(3));
    expect(await idsIn(page, '.epic')).toBe('3 4 1');
    expect(await page.locator(`${row(3)} .hold`).allInnerTexts()).toEqual([
      expect.stringMatching(/^Overdue\s+SL-000003 This epic \(due 2020-01-01\)$/),
      expect.stringMatching(/^Blocked by\s+SL-000007 Task 7 \(in progress, ann has it\)$/),
    ]);
    await see('1/3', row(3));
    await see(/last change Feb [34], 2026/, row(3));
    await see('0 of 1 children closed', row(3));
    expect(place.sl(`show ${id(3)}`).stdout).toMatch(/Children \(0 of 1 closed\)[^]*1 of 3 closed at all levels/);
    await page.getByLabel('Filter epics').press('Enter');
    await page.waitForSelector(`${row(3)} a:focus`);
    await press('Can be closed 1');
    await expect.poll(() => idsIn(page, '.epic')).toBe('1');
    await page.getByText('Finished').click();
    await see('1/1', row(8));
    expect(await page.locator(`${row(10)} .meter`).count()).toBe(0);

    const { by_status: counts } = JSON.parse(place.sl('stats --json').stdout);
    await see(`${counts.open + counts.in_progress} not closed`);
    await see(`${counts.closed} closed`, '.chart');
    await see(`${counts.open} open, 1 in progress. Counted from the start: 1 issue with no date of creation.`);
    const chart = page.getByRole('slider');
    await chart.press('Home');
    expect(await chart.getAttribute('aria-valuetext')).toMatch(/^Jan [12], 2026: 2 not closed, 0 closed$/);
    await chart.press('End');
    await see('5 not closed');
    const { x, y } = await chart.boundingBox();
    for (const type of ['pointerdown', 'pointerleave'])
      await chart.dispatchEvent(type, { pointerType: 'touch', clientX: x + 20, clientY: y });
    await see('2 not closed');
    await expectFitsPhone(page);

    const figures = () => page.locator('.lane > .row :is(h2, .figure)').allInnerTexts();
    await go('board?by=epic');
    await expect.poll(figures).toEqual(expect.arrayContaining(['Task 3', '1/3', '1/2', 'Task 8', '1/1', 'No issues']));
    expect(await idsIn(page, '.lane:has(h2 :text-is("Task 8")) .card')).toBe('9');
    await go('board?by=epic&q=needle');
    await expect.poll(figures).toEqual(['Task 4', '1/2']);
    expect(faults).toEqual([]);
  });

  test('has a graph that reaches every issue, and moves without trapping the page', async () => {
    const chain = Array.from({ length: 110 }, (_, index) => after(index));
    const { page, faults, go, see } = await visit((await serve(solo(numbered([...chain, {}])))).url);
    const canvas = page.locator('.canvas');
    const zoom = async () => Number.parseInt(await page.locator('.zoom output').innerText());
    const left = () => canvas.evaluate((box) => box.scrollLeft);
    await go('plan');
    await see('Not drawn: 11 issues');
    await page.getByRole('button', { name: 'Show more (3)' }).press('Enter');
    await page.waitForSelector(`.graph-links a:focus:has-text("${id(109)}")`);
    await page.getByRole('link', { name: `1 more linked to ${id(100)}` }).click();
    await page
      .locator(`${node(110)}, ${node(100)}[aria-current=true]`)
      .nth(1)
      .waitFor();
    const { x: focusX } = await page.locator(node(100)).boundingBox();
    expect([focusX > 0, focusX < 1280]).toEqual([true, true]);
    await page.getByRole('searchbox').fill('task 111');
    await page.keyboard.press('Enter');
    await expect.poll(() => idsIn(page, '.node')).toBe('111');
    await page.goBack();
    await see('Task 111', '[aria-label=Matches]');
    await go('plan?around=nothing');
    await see('There is no issue nothing.');

    await go(`plan?around=${id(1)}`);
    await page.locator(`${node(1)}[aria-current=true]`).waitFor();
    const { x, y } = await page.locator(node(4)).boundingBox();
    await page.mouse.move(x + 20, y + 20);
    await page.mouse.down();
    await page.mouse.move(x - 280, y + 20, { steps: 3 });
    await page.mouse.up();
    expect([await left(), new URL(page.url()).hash]).toEqual([300, `#/plan?around=${id(1)}`]);
    await canvas.press('ArrowRight');
    await expect.poll(left).toBeGreaterThan(300);
    await canvas.press('+');
    await expect.poll(zoom).toBe(100);
    await page.keyboard.down('Control');
    await page.mouse.wheel(0, -100);
    await page.keyboard.up('Control');
    await expect.poll(zoom).toBe(126);
    await canvas.press('f');
    await expect.poll(() => canvas.evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);

    await go('plan');
    await expectFitsPhone(page);
    await canvas.hover();
    const top = () => page.locator('main').evaluate((main) => main.scrollTop);
    const before = await top();
    await page.mouse.wheel(0, -50);
    await expect.poll(top).toBe(before - 50);
    const touch = await page.context().newCDPSession(page);
    const { y: level } = await canvas.boundingBox();
    const fingers = (spread) => [180 - spread, 180 + spread].map((at) => ({ x: at, y: level + 30 }));
    await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: fingers(40) });
    await touch.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: fingers(80) });
    await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await expect.poll(zoom).toBe(160);
    expect(faults).toEqual([]);
  });
});
