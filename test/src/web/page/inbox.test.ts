import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { openIn } from '../../../support/library.js';
import { id, issue, time } from '../../../support/records.js';
import { solo, team } from '../../../support/sandbox.js';
import { card, expectAccessible, inChromium, PHONE, visit } from '../browser.js';
import { serve } from '../serve.js';

const said = (author, text, fields = {}) => ({ id: text, author, created_at: time(1), text, ...fields });
const asked = (text) => said('bob', text, { question: true });
const leased = (at = time(0)) => ({
  status: 'in_progress',
  assignee: 'bob',
  active_claim: { by: 'bob', at, checkout: { id: 'far', folder: 'far' }, lease_seconds: 1 },
});
const submitted = (pr) => ({
  ...leased(),
  submission: { by: 'bob', at: time(0), branch: 'keel', commit: 'c'.repeat(40), fork: 'f'.repeat(40), pr },
});
const gate = { step_type: 'gate', gate: {} };

const rowWith = (page, text) => page.locator('.inbox-row', { hasText: text });
const seeFocus = (page, text) => page.locator(':focus', { hasText: text }).waitFor();
const seeTitle = (page, title) => expect.poll(() => page.title(), { timeout: 30_000 }).toBe(title);

async function expectFitsPhone(page) {
  await page.setViewportSize(PHONE);
  expect(await page.locator('main').evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
  await expectAccessible(page);
}

/** The other side of the conflict is bob's. */
async function clashOn(place, number) {
  const [bob, own] = [await openIn(place.sandbox, place, { actor: 'bob' }), await openIn(place.sandbox, place)];
  await bob.issues.update(id(number), { title: 'His' });
  const edit = { seen: { title: `Task ${number}` }, values: { title: 'Mine' } };
  return (await own.issues.save(id(number), edit)).conflicts[0].id;
}

inChromium('the inbox', () => {
  test('comes first, and each kind is dealt with in place', async () => {
    const place = solo([
      issue(1, { comments: [asked('Oak?'), asked('How many?')] }),
      issue(2, { comments: [said('tester', 'Why?', { question: true }), said('bob', 'So', { answers: 'Why?' })] }),
      issue(3, submitted('https://git.example/pull/7')),
      issue(4, submitted('javascript:alert(1)')),
      issue(5, gate),
      issue(6, { blocked_by: [id(5)] }),
      issue(7, leased()),
      issue(8, { due_at: '2020-01-01' }),
      issue(9, { comments: [said('bob', `<img src=x> @tester, see ${id(6)}`)] }),
    ]);
    const conflict = await clashOn(place, 6);
    const { url } = await serve(place);
    const { page, faults, see } = await visit(url);
    await see('tester', '.toolbar');
    await seeTitle(page, '(10) Inbox · solo');
    await see('10', 'nav [aria-current]');
    await expectFitsPhone(page);
    expect(await page.locator('main .link').evaluateAll((links) => links.map((a) => a.getAttribute('href')))).toEqual([
      'https://git.example/pull/7',
      `#/conflicts?id=${conflict}`,
    ]);
    await see('git diff ffffffffffff cccccccccccc');
    await see(id(6), '[aria-label=Gates]');
    await see(id(6), `[aria-label=Mentions] a[href="#/issue?id=${id(6)}"]`);
    await page.setViewportSize({ width: 1280, height: 900 });

    await rowWith(page, 'How many?').getByRole('textbox').fill('Four');
    // The board is ready long before the inbox, and must not show meanwhile.
    const held = new Promise((hold) => void page.route(/inbox\.read/, hold, { times: 1 }));
    await page.goto(url);
    await see('solo', '.brand');
    expect(await page.locator('.card').count()).toBe(0);
    await (await held).continue();
    await rowWith(page, 'How many?').getByRole('textbox').press('Control+Enter');
    await rowWith(page, 'How many?').waitFor({ state: 'detached' });
    expect(place.record(1).comments.at(-1)).toMatchObject({ text: 'Four', answers: 'How many?' });

    await rowWith(page, 'Task 3').getByRole('textbox').fill('Add a test');
    await rowWith(page, 'Task 8').getByLabel('New due date').fill('2999-01-01');
    const steps = { 2: 'Clear', 3: 'Send back', 4: 'Close issue', 5: 'Approve', 7: 'Free it', 8: 'Move date' };
    for (const [number, step] of Object.entries(steps)) {
      const button = rowWith(page, `Task ${number}`).getByRole('button', { name: step, exact: true });
      await button.press('Enter');
      await button.waitFor({ state: 'detached' });
    }
    expect([3, 4, 5, 7, 8].map((number) => place.record(number))).toMatchObject([
      { status: 'in_progress', comments: [{ text: 'Add a test' }] },
      { status: 'closed' },
      { gate: { approved_by: 'tester' } },
      { status: 'open' },
      { due_at: '2999-01-01' },
    ]);
    expect(faults).toEqual([]);
  });

  test('follows the keys, keeps a text that came too late, and clears only what it shows', async () => {
    const mentions = Array.from({ length: 12 }, (_, index) => said('bob', `Look ${index}, @tester`));
    const place = solo([issue(1, { comments: [asked('Oak?')] }), issue(2, gate), issue(3, { comments: mentions })]);
    const { page, see, press } = await visit((await serve(place)).url);
    await see('Oak?');
    for (const key of ['j', 'Tab', 'A', 's']) await page.keyboard.press(key);
    await (await openIn(place.sandbox, place, { actor: 'cy' })).team.answer(id(1), 'Pine');
    await see('your text is not sent');
    await page.keyboard.press('h');
    expect(await page.getByLabel('Your answer').inputValue()).toBe('Ash');
    for (const key of ['Escape', 'j', 'Tab', 'Enter']) await page.keyboard.press(key);
    await seeFocus(page, 'Task 3');
    for (const key of ['k', 'Enter']) await page.keyboard.press(key);
    await see('Task 1', 'h1');
    await see('You have a draft of an answer.');
    await page.keyboard.press('0');
    await see('your text is not sent');
    await press('Discard');
    await press('Discard it');
    await press('Clear these 10');
    await see('Cleared 10 mentions.');
    expect(place.json('inbox').map(({ text }) => text)).toEqual(['Look 10, @tester', 'Look 11, @tester']);
  });

  test('is only counted when it fills later, as when a lease ends by the clock', async () => {
    const place = solo([issue(1)]);
    const { page, go, see } = await visit((await serve(place)).url);
    await page.waitForSelector(card(1));
    await (await openIn(place.sandbox, place, { actor: 'bob' })).issues.claim(id(1), { for: '2s' });
    await seeTitle(page, '(1) Board · solo');
    await page.reload();
    await page.waitForSelector(card(1));
    await go('inbox');
    await see('The lease has ended');
  });

  test('is main’s on a data branch, leaves a lease that was taken over, and says what is not published', async () => {
    const { sandbox, a, b } = team(2, [issue(1, leased()), issue(2, gate), issue(3)]);
    a.sl('branch create draft --switch');
    b.sl(['create', 'Later', '--due', '2020-01-01']);
    b.sl(`ask ${id(3)} Oak? --actor bob`);
    const { page, see, press } = await visit((await serve(a)).url);
    await see('This is the inbox of main');
    b.sl(`claim ${id(1)} --actor cy`);
    await press('Free it');
    await see('was not freed: cy');
    await rowWith(page, 'Later').getByText('Only on main').waitFor();
    await press('Approve');
    await rowWith(page, 'Task 2').waitFor({ state: 'detached' });
    expect(sandbox.published().slice(0, 2)).toMatchObject([{ assignee: 'cy' }, { status: 'closed' }]);
    a.git('remote set-url origin /nowhere');
    await page.getByLabel('Your answer').fill('Ash');
    await page.keyboard.press('Control+Enter');
    await see('saved here, but not published');
    await rowWith(page, 'Oak?').waitFor({ state: 'detached' });
  });

  test('has no steps on a server that only reads, and an export has none at all', async () => {
    const place = solo([issue(1, gate), issue(2, { comments: [asked('Oak?')] })]);
    const { page, see } = await visit((await serve(place, '--read-only')).url);
    await see('Oak?');
    expect(await page.locator('main :is(button, textarea)').count()).toBe(0);
    place.sl('web --export site');
    await page.goto(pathToFileURL(`${place.dir}/site/index.html`).href);
    await page.waitForSelector(card(1));
    expect(await page.locator('nav').textContent()).not.toMatch(/Inbox|Digest/);
  });
});

inChromium('the digest', () => {
  test('takes its period and spec from the address, and copies what the command prints', async () => {
    const place = solo([issue(1)]);
    const { issues } = await openIn(place.sandbox, place);
    await issues.create({ title: 'A [new] one', spec: '002-other' });
    await issues.close([id(1)]);
    const { page, faults, see, press } = await visit(`${(await serve(place)).url}#/digest`);
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await see('Task 1', '[aria-label=Closed]');
    await page.getByLabel('Period').selectOption('1w');
    await page.getByLabel('Spec').selectOption('002-other');
    await see('A [new] one');
    await press('Copy as Markdown');
    await see('Copied');
    const printed = place.sl('digest --since 1w --spec 002-other').stdout;
    expect((await page.evaluate(() => navigator.clipboard.readText())).trimEnd()).toBe(printed.trimEnd());
    await expectFitsPhone(page);
    await page.getByLabel('Since a date').fill('2999-01-01');
    await see('Nothing to report since 2999-01-01');
    expect(new URL(page.url()).hash).toBe('#/digest?spec=002-other&since=2999-01-01');
    await page.goBack();
    await page.getByRole('link', { name: 'A [new] one' }).click();
    await see('A [new] one', 'h1');
    expect(faults).toEqual([]);
  });
});

inChromium('memory', () => {
  test('shows a lesson as it was written, and keeps it in place when it is demoted', async () => {
    const place = solo();
    const { memory } = await openIn(place.sandbox, place);
    const old = await memory.remember('Keep it in home.');
    const path = await memory.remember(String.raw`It is in C:\Users\me\.beads`, { replaces: old.id });
    const [init] = await memory.add([
      { content: 'Leave pkg/__init__.py empty', recurrence: 9, impact: 9, specificity: 10 },
    ]);
    const { page, faults, see, press } = await visit(`${(await serve(place)).url}#/memory`);
    for (const text of [init.content, path.content, init.id, 'Score 9.3 ·', `Superseded by ${path.id}`])
      await see(text);

    await page.getByLabel('Status').selectOption('promoted');
    const button = page.locator('section', { hasText: init.id }).getByRole('button');
    const { y } = await button.boundingBox();
    await button.click();
    await see(`Demoted ${init.id}: ${init.content}`);
    await seeFocus(page, 'Promote');
    expect((await button.boundingBox()).y).toBe(y);
    await press('Undo');
    await button.getByText('Demote').waitFor();
    await expectFitsPhone(page);
    expect(faults).toEqual([]);
  });
});
