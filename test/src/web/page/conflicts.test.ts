import { expect, test } from 'vitest';
import { openIn } from '../../../support/library.js';
import { BRANCH, FILE, id, issue, issues, time, toJsonl } from '../../../support/records.js';
import { team } from '../../../support/sandbox.js';
import { expectAccessible, inChromium, PHONE, visit } from '../browser.js';
import { serve } from '../serve.js';

/** Ann publishes first, so Bob's clone does the merge. */
async function annAndBob(records) {
  const { sandbox, a, b } = team(2, records);
  const [ann, bob] = [await openIn(sandbox, a, { actor: 'ann' }), await openIn(sandbox, b, { actor: 'bob' })];
  const exchange = async (options = {}) => {
    await ann.sync();
    await bob.sync(options);
  };
  return { sandbox, a, b, ann, bob, exchange };
}

const sideOf = (page, name) => page.getByRole('group', { name: `Version of ${name}` });
const linesIn = (side, which = '') => side.locator(`.lines > div${which}`).allTextContents();

/** Presses each button of each conflict, takes that back, and gives the buttons' labels by conflict. */
async function pressAll({ page, go, see, press }, ledger) {
  const labels = {};
  for (const { id: conflict, record_id, file, field, kind } of await ledger.conflicts.list()) {
    await go(`conflicts?id=${conflict}`);
    const section = page.locator(`.conflict[data-id="${conflict}"]`);
    await section.waitFor();
    if (kind !== 'broken-line') expect(await section.innerText()).not.toMatch(/[{}]|\["/);
    const names = await section.locator('.side button').allTextContents();
    labels[[record_id ?? file, kind, field?.split('.')[0]].filter(Boolean).join(' ')] = names.join(' | ');
    for (const index of names.keys()) {
      await section.locator('.side button').nth(index).click();
      await see('No conflicts are left');
      await press('Undo');
      await section.waitFor();
      await see('Undid', '.toasts');
      await page.locator('.toasts').getByRole('button', { name: 'Dismiss' }).last().click();
    }
  }
  return labels;
}

inChromium('conflicts on the page', () => {
  test('each side of a text is what its button stores, and a later edit is never replaced unseen', async () => {
    const notes = (...lines) => ({ notes: lines.join('\n') });
    const { b, ann, bob, exchange } = await annAndBob([issue(1, notes('one', 'two', 'three')), issue(2)]);
    await ann.issues.update(id(1), notes('ONE', 'two by ann', 'three'));
    await bob.issues.update(id(1), notes('one', 'two by bob', 'THREE'));
    await ann.issues.update(id(2), { title: 'By ann' });
    await bob.issues.update(id(2), { title: 'By bob' });
    await exchange();
    expect(b.sl('conflicts').stdout).not.toMatch(/one|three/i);
    const { page, faults, go, see, press } = await visit((await serve(b)).url);

    await go(`conflicts?id=${id(1)}`);
    await see('stands now', '[aria-label="Version of bob"]');
    expect(await linesIn(sideOf(page, 'bob'))).toEqual(b.record(1).notes.split('\n'));
    expect(await linesIn(sideOf(page, 'ann'))).toEqual(['ONE', 'two by ann', 'THREE']);
    expect(await linesIn(page, ':not([data-kind=same])')).toEqual(['two by bob', 'two by ann']);
    await expectAccessible(page);
    await press('Use this instead');
    await see('No conflicts are left');
    expect(b.record(1).notes).toBe('ONE\ntwo by ann\nTHREE');

    await page.getByRole('link', { name: 'All conflicts' }).click();
    await see('By ann');
    await page.route(
      '**/api/conflicts.resolve*',
      async (route) => {
        await bob.issues.update(id(2), { title: 'Agreed' });
        await route.continue();
      },
      { times: 1 },
    );
    await press('Use this instead');
    await see('has changed since it was shown', '.toasts');
    await see('Agreed', '[aria-label="As it is now"]');
    expect(await page.getByText('stands now', { exact: true }).count()).toBe(0);
    await sideOf(page, 'ann').getByRole('button', { name: 'Replace the later edit with this' }).click();
    await see('Replace the newer edit?', 'dialog');
    expect(b.record(2).title).toBe('Agreed');
    await press('Replace it');
    await see('No conflicts');
    expect([b.record(2).title, faults]).toEqual(['By ann', []]);
  });

  test('links, deletions and statuses are in words, and every button works', async () => {
    const { b, ann, bob, exchange } = await annAndBob(issues(8));
    await ann.issues.link(id(1), 'blocks', id(2));
    await bob.issues.link(id(2), 'blocks', id(1));
    await ann.issues.delete([id(3)]);
    await bob.issues.update(id(3), { priority: 0 });
    await ann.issues.update(id(4), { parent: id(5) });
    await bob.issues.update(id(4), { parent: id(6) });
    await ann.issues.update(id(7), { priority: 0 });
    await bob.issues.update(id(7), { priority: 1 });
    await ann.issues.close([id(8)], { reason: 'Not needed' });
    await bob.issues.update(id(8), { status: 'in_progress' });
    await exchange();
    await bob.issues.delete([id(5), id(7)]);
    expect(b.sl('conflicts').stdout).toMatch(/has been deleted since/);
    expect(b.error(`conflicts resolve ${id(4)} --take ann`).hint).toContain(`sl restore ${id(5)}`);
    const visited = await visit((await serve(b)).url);
    const { page, faults, go, see } = visited;

    await go('conflicts');
    for (const words of [
      'while it makes a cycle',
      `${id(2)} Task 2`,
      'ann deleted it while bob edited it',
      `${id(5)} Task 5`,
      'links to what was deleted',
      'Task 7',
      `sl restore ${id(7)}`,
      'close reason: Not needed',
    ])
      await see(words, 'main');
    const links = await page.locator('main a').allTextContents();
    expect(links.filter((text) => /Task [57]/.test(text))).toEqual([]);
    await page.setViewportSize(PHONE);
    expect(await page.evaluate('document.querySelector("main").scrollWidth')).toBeLessThanOrEqual(PHONE.width);
    await expectAccessible(page);

    expect(await pressAll(visited, bob)).toEqual({
      [`${id(1)} cycle blocked_by`]: 'Keep this',
      [`${id(3)} delete-edit`]: 'Keep this | Delete the issue',
      [`${id(4)} value parentId`]: 'Keep this',
      [`${id(7)} value priority`]: 'Leave the issue deleted',
      [`${id(8)} value status`]: 'Keep this | Use this instead',
    });
    expect(faults).toEqual([]);
  });

  test('so are comments, checklists, claims, lessons and rows, also while they wait', async () => {
    const comment = (text) => ({ comments: [{ id: 'c-0123456789ab', author: 'kim', created_at: time(1), text }] });
    const checklist = (...items) => ({ definition_of_done: { items } });
    const claim = (by) => ({ active_claim: { by, at: time(2), checkout: { id: by, folder: `${by}-work` } } });
    const { a, b, ann, bob, exchange } = await annAndBob([
      issue(1, comment('First')),
      issue(2, checklist({ item: 'Tested', checked: false }, { item: 'Shipped', checked: false })),
      issue(3),
    ]);
    const { id: lesson } = await ann.memory.remember('Prices are cents.');
    a.sl(['sql', 'create table slots (hour unique)']);
    await exchange();
    for (const [name, place] of Object.entries({ ann: a, bob: b })) {
      const lessons = '.specledger/memory/entries.jsonl';
      place.edit(1, comment(`Says ${name}`));
      place.edit(
        2,
        checklist({ item: 'Tested', checked: false }, ...(place === a ? [] : [{ item: 'Shipped', checked: true }])),
      );
      place.edit(3, claim(name));
      place.save(
        place.records(lessons).map((entry) => ({ ...entry, content: `Prices are ${name}'s.` })),
        lessons,
      );
    }
    await ann.tables.put('slots', [{ id: 'a', hour: 9 }]);
    await bob.tables.put('slots', [{ id: 'b', hour: 9 }]);
    await expect(exchange({ strategy: 'manual' })).rejects.toMatchObject({ code: 'CONFLICTS_WAITING' });
    const visited = await visit((await serve(b)).url);

    await visited.go('conflicts');
    for (const words of ['Says ann', 'checklist item “Shipped”', 'ann, ann-work', 'the same hour', 'publishes nothing'])
      await visited.see(words, 'main');
    expect(await pressAll(visited, bob)).toEqual({
      [`${id(1)} value comments`]: 'Keep this | Use this instead',
      [`${id(2)} delete-edit definition_of_done`]: 'Keep this | Remove it',
      [`${id(3)} value active_claim`]: 'Keep this | Use this instead',
      [`${lesson} value content`]: 'Keep this | Use this instead',
      'b unique': 'Keep only this row | Keep only this row | Leave the rows as they are',
    });
    expect(visited.faults).toEqual([]);
  });

  test('so are tags, and what plain git or a copied file left', async () => {
    const { sandbox, b, ann, bob } = await annAndBob(issues(3));
    await ann.history.tag('v1');
    await ann.sync();
    await bob.issues.update(id(1), { priority: 0 });
    await bob.history.tag('v1');
    const hidden = b.at('.git/specledger/worktree');
    hidden.write('notes.txt', 'Ours');
    hidden.git('add -f notes.txt');
    hidden.git('commit -qm notes');
    b.git(`update-ref refs/heads/${BRANCH} ${hidden.git('rev-parse HEAD')}`);
    sandbox.tamper((raw) => raw.write('notes.txt', 'Theirs'));
    const twice = toJsonl([issue(2, { title: 'Again', updated_at: time(50) })]);
    sandbox.tamper((raw) => raw.write(FILE, raw.read().replace('"Task 1"', 'oops') + twice));
    await bob.sync();
    const late = sandbox.clone('late');
    late.save([issue(3, { priority: 0, updated_at: time(60) })]);
    late.sync();
    await bob.sync();
    const visited = await visit((await serve(b)).url);

    expect(await pressAll(visited, bob)).toEqual({
      'notes.txt value': 'Keep this',
      'v1 value commit': 'Use this instead | Keep this',
      [`${id(1)} broken-line`]: 'Keep this',
      [`${id(2)} duplicate`]: 'Use this instead | Keep this',
      [`${id(3)} snapshot priority`]: 'Keep this | Use this instead',
    });
    expect(visited.faults).toEqual([]);
  });
});
