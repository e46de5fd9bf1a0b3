import { expect, test } from 'vitest';
import { openIn } from '../../../support/library.js';
import { id, issue, time } from '../../../support/records.js';
import { solo } from '../../../support/sandbox.js';
import { expectAccessible, inChromium, PHONE, visit } from '../browser.js';
import { serve } from '../serve.js';

const checklist = (...texts) => ({ items: texts.map((item, index) => ({ item, checked: index === 1 })) });
const minutesAgo = (minutes) => new Date(Date.now() - minutes * 60_000).toISOString();

/** The first issue's screen, and a teammate who writes to the same clone. */
async function open(records) {
  const place = solo(records);
  const { issues } = await openIn(place.sandbox, place, { actor: 'agent' });
  const tab = await visit(`${(await serve(place)).url}#/issue?id=${id(1)}`);
  const box = (label) => tab.page.getByLabel(label, { exact: true });
  const type = async (label, text, key = 'Enter') => {
    await box(label).fill(text);
    await tab.page.keyboard.press(key);
  };
  const pressIn = (within, text, name) =>
    tab.page.locator(within, { hasText: text }).getByRole('button', { name, exact: true }).click();
  return { ...tab, place, issues, box, type, pressIn };
}

inChromium("an issue's screen", () => {
  test('keeps what is typed through Escape, Back and a reload, and merges an old draft three ways', async () => {
    const { page, faults, go, see, press, place, issues, box, type, pressIn } = await open([
      issue(1, { description: 'one\ntwo\nthree' }),
      issue(2),
    ]);
    await box('Your comment').fill('Half a thought');
    await box('Another thing to check').fill('Half an item');
    await box('Kind of link').selectOption('related');
    await box('An issue’s id').fill(id(2));
    await press('Edit');
    await type('Description', 'one\ntwo\nTHREE', 'Escape');
    await see('You have a draft of an edit.');
    await press('New issue');
    await type('Title', 'Half an issue', 'Escape');
    await go('list');
    await see('2 issues');
    await page.waitForSelector(`.drafts-bar a[href="#/issue?id=${id(1)}"]`);
    await issues.update(id(1), { description: 'ONE\ntwo\nthree', priority: 0 });
    await page.goBack();
    await page.reload();

    for (const title of ['an edit', 'a comment', 'a checklist item', 'a link']) await see(`a draft of ${title}.`);
    const labels = ['Your comment', 'Another thing to check', 'Kind of link', 'An issue’s id'];
    const kept = await Promise.all(labels.map((label) => box(label).inputValue()));
    expect(kept).toEqual(['Half a thought', 'Half an item', 'related', id(2)]);
    await expectAccessible(page);
    await pressIn('.draft-note', 'an edit', 'Go on');
    await see('since you opened the form: priority, description.');
    await press('Save');
    await see(`Saved ${id(1)}.`);
    expect(place.record(1)).toMatchObject({ description: 'ONE\ntwo\nTHREE', priority: 0 });
    await pressIn('.draft-note', 'a link', 'Discard');
    await press('Discard it');
    await press('A new issue');
    expect(await box('Title').inputValue()).toBe('Half an issue');
    // To the storage, a frame is another tab.
    await page.evaluate(() => {
      const other = document.body.appendChild(document.createElement('iframe')).contentWindow.localStorage;
      other.removeItem(Object.keys(other).find((key) => key.includes('"new"')));
    });
    await page.locator('dialog').waitFor({ state: 'detached' });
    await press('New issue');
    await box('Title').fill('Another');
    await press('Discard draft');
    await press('Discard it');

    await press('Edit');
    await box('Title').fill('Too late');
    await issues.delete([id(1)]);
    await see('is not here any more', 'dialog');
    await page.reload();
    await see('was deleted by agent');
    const texts = await page.locator('.draft-note textarea').evaluateAll((all) => all.map(({ value }) => value));
    expect([texts, faults]).toEqual([['Half a thought', 'Too late', 'Half an item'], []]);
  });

  test('asks where a form from before a switch of the data branch is to go', async () => {
    const { page, see, press, place, issues, box } = await open([issue(1)]);
    await box('Your comment').fill('For the team');
    await press('Edit');
    place.sl('branch create x --switch');
    await issues.delete([id(1)]);
    await see('is not here any more', 'dialog');
    await box('Title').fill('Typed after the switch');
    await press('Save');
    await see('You began this on main.');
    await press('Save on main');
    await see('It went to main.');
    await see('You began it on the data branch main.');
    place.sl(`restore ${id(1)}`);
    await page.reload();
    await press('Comment');
    await press('Save on main');
    await see(`Commented on ${id(1)}.`);
    expect(await issues.get(id(1))).not.toHaveProperty('comments');
    place.sl('branch switch main');
    expect(place.record(1)).toMatchObject({ title: 'Typed after the switch', comments: [{ text: 'For the team' }] });
  });

  test("cleans a form's values, moves the issue, and words each refusal for the page", async () => {
    const { page, faults, see, press, place, issues, box, type } = await open([
      issue(1, { definition_of_done: checklist('a') }),
      issue(2, { parentId: id(1) }),
      issue(3, { title: 'The roof' }),
    ]);
    await press('Edit');
    for (const [label, text, words] of [
      ['Due', 'someday', 'is not a date'],
      ['Parent', 'SL-nothing', 'There is no issue'],
      ['Parent', id(2), 'Remove one of those links first. Nothing was changed.'],
      ['Spec', 'Other', 'Correct it and try again.'],
    ]) {
      await box(label).fill(text);
      await press('Save');
      await see(words, '.field:has([aria-invalid=true]:focus) + .field-problem');
      expect(await page.locator('[aria-invalid=true]').inputValue()).toBe(text);
      expect(await page.locator('dialog').innerText()).not.toMatch(/command|--|sl /);
      if (label === 'Spec') await expectAccessible(page);
      await box(label).fill('');
    }
    await box('Parent').fill('the roof');
    await box('Spec').fill('020-other');
    await type('Assignee', 'bob ');
    await see('020-other', '.facts');
    expect(await issues.list({ spec: '020-other' })).toMatchObject([{ assignee: 'bob', parentId: id(3) }]);
    await press('Edit');
    await type('Assignee', '@me');
    await see('tester', '.facts');

    const held = new Promise((hold) => void page.route(/issues\.defer/, hold, { times: 1 }));
    await press('Defer');
    await type('Until', 'one day');
    await see('Still saving', 'dialog');
    await press('Keep for later');
    await (await held).continue();
    await see('one day', '.toasts');

    await press('Close');
    await see('Each item needs its tick first.', '.toasts');
    expect(await page.locator('.toasts').innerText()).not.toContain('--');
    expect([place.json(`show ${id(1)}`).status, faults]).toEqual(['open', []]);
  });

  test('edits the checklist and the links, and tells each change with an Undo', async () => {
    const { page, faults, see, press, place, issues, box, type, pressIn } = await open([
      issue(1, { definition_of_done: checklist('first', 'second', 'third') }),
      issue(2, { title: 'Paint the hull', parentId: id(3) }),
      issue(3),
    ]);
    await press('Edit item 2');
    await type('The item’s text', 'reworded');
    await see('reworded', '.checklist');
    await press('Remove item 1');
    await see('1/2');
    await pressIn('.toasts .banner', 'Removed “first”', 'Undo');
    await see('1/3');
    expect(place.record(1).definition_of_done).toEqual(checklist('first', 'reworded', 'third'));

    const held = new Promise((hold) => void page.route(/issues\.update/, hold, { times: 1 }));
    await type('Another thing to check', 'fourth');
    await page.keyboard.type('third');
    await (await held).continue();
    await see('Added “fourth”');
    await page.keyboard.press('Enter');
    await see('The checklist has “third” already.');
    await press('Edit item 4');
    await box('The item’s text').fill('Too late');
    await issues.update(id(1), { removeDod: ['fourth'] });
    await page.waitForSelector('.draft-note textarea:focus');
    await page.keyboard.type(', x');
    expect(await page.locator(':focus').inputValue()).toBe('Too late, x');

    await box('Kind of link').selectOption('children');
    await box('An issue’s id').fill('hull paint');
    await see('Paint the hull', '[role=listbox]');
    await expectAccessible(page);
    for (const key of ['Enter', 'Enter']) await page.keyboard.press(key);
    await see(`took ${id(2)} from the parent ${id(3)} Task 3`, '.toasts');
    await press(`Unlink ${id(2)}`);
    await pressIn('.toasts .banner', `${id(2)} is not a child of ${id(1)} any more.`, 'Undo');
    await pressIn('.toasts .banner', `${id(2)} is a child of ${id(1)}.`, 'Undo');
    await expect.poll(() => place.record(2).parentId, { timeout: 30_000 }).toBe(id(3));
    expect(faults).toEqual([]);
  });

  test("shows the team's work, and asks, answers, edits comments, defers and closes", async () => {
    const claim = { by: 'ann', at: minutesAgo(190), lease_seconds: 3600, checkout: { id: 'c', folder: 'ship' } };
    const held = { status: 'in_progress', assignee: 'ann', active_claim: claim };
    const submitted = (pr) => ({ ...held, submission: { branch: 'keel', commit: 'abc', pr } });
    const { page, faults, go, see, press, place, box, type, pressIn } = await open([
      issue(1, {
        comments: ['Oak', 'Elm'].map((text, index) => ({ id: 7, author: 'ann', created_at: time(index), text })),
      }),
      issue(2, held),
      issue(3, submitted('https://git.example/pull/7')),
      issue(4, submitted('javascript:alert(1)')),
    ]);
    await pressIn('.comment', 'Elm', 'Edit the comment of ann');
    await type('The comment’s text', 'Ash', 'Control+Enter');
    await see('edited', '.comment');
    await pressIn('.comment', 'Oak', 'Delete the comment of ann');
    await see('Deleted the comment of ann');
    await press('Ask a question');
    await box('Your question').fill('Which wood?');
    await type('For whom', 'ann');
    await see('Asks ann', '.comment[data-waiting]');
    await expectAccessible(page);
    await pressIn('.banner', 'tester waits for an answer from ann.', 'Show');
    await page.keyboard.type('Pine');
    await page.keyboard.press('Control+Enter');
    await see('Answers', '.comment');
    await press('Defer');
    await type('Until', '2099-01-01');
    await see('Until 2099-01-01', '.facts');
    await press('Undefer');
    await see('Ready', '.facts');
    await press('Close with a reason');
    await type('Reason', 'Sunk', 'Control+Enter');
    await see('Sunk', '.facts');
    expect(place.record(1).comments.map(({ text }) => text)).toEqual(['Ash', 'Which wood?', 'Pine']);

    await go(`issue?id=${id(2)}`);
    for (const fact of [/^3h1\dm$/, 'ship', 'ended 2h ago']) await see(fact, '.facts');
    await press('Close with a reason');
    await see('ann holds it in ship', 'dialog');
    await press('Cancel');
    await go(`issue?id=${id(3)}`);
    await page.waitForSelector('.facts a[href="https://git.example/pull/7"]');
    await page.waitForSelector(`.facts a[href="#/plan?around=${id(3)}"]`);
    await go(`issue?id=${id(4)}`);
    await see('javascript:alert(1)', '.facts');
    expect([await page.locator('.facts a[target]').count(), faults]).toEqual([0, []]);
  });

  test('renders boxes, ids and a wide table, and puts the facts first on a phone', async () => {
    const row = (cell) => `|${` ${cell} |`.repeat(9)}`;
    const description = [
      '- [ ] open\n- [x] done\n- \\[ ] escaped',
      `See ${id(2)}, bd-a3f.1 and **${id(2)}**. Not ${id(9)}, ${id(2)}-fix, \`${id(2)}\` or [${id(2)}](http://a.example).`,
      [row('unbreakable'), row('---'), row('word')].join('\n'),
    ].join('\n\n');
    const { page, faults, see } = await open([
      issue(1, { description }),
      issue(2, { beads_migration: { original_id: 'bd-a3f.1' } }),
    ]);
    await page.setViewportSize(PHONE);
    await see('[ ] escaped');
    expect(await page.locator('.prose input').evaluateAll((all) => all.map(({ checked }) => checked))).toEqual([
      false,
      true,
    ]);
    expect(await page.locator(`.prose a[href="#/issue?id=${id(2)}"]`).allInnerTexts()).toEqual([
      id(2),
      'bd-a3f.1',
      id(2),
    ]);
    expect(await page.locator('.prose a').count()).toBe(4);
    await page.getByRole('group', { name: 'Table' }).press('ArrowRight');
    await expect
      .poll(() => page.locator('.table-box').evaluate((box) => box.scrollLeft), { timeout: 30_000 })
      .toBeGreaterThan(0);
    expect(await page.locator('main').evaluate((main) => main.scrollWidth)).toBe(PHONE.width);
    const [facts, text] = await Promise.all(['.facts', '.prose'].map((part) => page.locator(part).boundingBox()));
    expect(facts.y).toBeLessThan(text.y);
    await expectAccessible(page);
    expect(faults).toEqual([]);
  });
});
