import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { openIn } from '../../../support/library.js';
import { BRANCH, id, issue, issues, SPEC } from '../../../support/records.js';
import { solo, team } from '../../../support/sandbox.js';
import { expectAccessible, inChromium, PHONE, visit } from '../browser.js';
import { serve } from '../serve.js';

/** Ann is on the data branch plan, and Bob will review it. */
async function planned(records = issues(3)) {
  const { sandbox, a, b } = team(2, records);
  a.sl('branch create plan --switch');
  const [ann, bob] = [await openIn(sandbox, a, { actor: 'ann' }), await openIn(sandbox, b, { actor: 'bob' })];
  return { a, b, ann, bob };
}

const linksOf = (page) => page.locator('main a[href^="#/issue"]').evaluateAll((all) => all.map(({ hash }) => hash));

inChromium('reviews and activity on the page', () => {
  test('a review shows all that a merge would do, and makes or moves no branch', async () => {
    const { a, b, ann, bob } = await planned([issue(1), issue(2), issue(3, { description: 'Worth a look' })]);
    const epic = await ann.issues.create({ title: 'Pay by card', type: 'epic', spec: SPEC });
    const fields = { description: 'Use **tokens**', priority: 0, parent: epic.id, dod: ['No number is logged'] };
    const task = await ann.issues.create({ title: 'Store the card', spec: SPEC, ...fields });
    await ann.issues.link(id(1), 'blocks', task.id);
    await ann.issues.update(id(2), { title: 'Planned' });
    await ann.issues.delete([id(3)]);
    await ann.memory.remember('See pkg/__init__.py first.');
    await ann.tables.put('slots', [{ id: 'a', hour: 9 }]);
    await ann.sync();
    await bob.issues.update(id(2), { title: 'Kept on main' });
    const { page, faults, go, see, press } = await visit((await serve(b, '--read-only')).url);

    await go('activity');
    await press('Look for teammates’ branches');
    await page.getByRole('link', { name: 'plan', exact: true }).click();
    await see('1 deleted issue, 1 changed issue, 2 new issues');
    await see('tokens', '.prose strong');
    for (const words of [
      `${epic.id} Pay by card`,
      `${id(1)} Task 1`,
      '[ ] No number is logged',
      'Worth a look',
      'pkg/__init__.py',
      '1 new row of slots',
    ])
      await see(words, 'main');
    await see('would lose', '[aria-label="Version of ann, on plan"]');
    await see('Planned', '[aria-label="Version of ann, on plan"]');
    await see('would stand', '[aria-label="Version of bob, on main"]');
    expect(new Set(await linksOf(page))).toEqual(new Set([1, 2].map((number) => `#/issue?id=${id(number)}`)));
    expect(await page.getByRole('button', { name: /Merge|Keep|Use/ }).count()).toBe(0);
    await expectAccessible(page);
    await page.setViewportSize(PHONE);
    expect(await page.evaluate('document.querySelector("main").scrollWidth')).toBeLessThanOrEqual(PHONE.width);

    expect([b.git(`branch --list ${BRANCH}--*`), faults]).toEqual(['', []]);
    expect(a.git(`branch --list ${BRANCH}--*`)).toContain('plan');

    await bob.branches.switch('plan');
    await bob.issues.update(id(1), { notes: 'Only in this clone', title: 'By bob' });
    await bob.branches.switch('main');
    await ann.issues.update(id(1), { design: 'Only on the remote', title: 'By ann' });
    await ann.sync();
    const branches = b.git('for-each-ref refs/heads');
    await page.reload();
    for (const words of ['Only in this clone', 'Only on the remote']) await see(words, 'ins');
    await see('By bob', '[aria-label="Version of bob, on plan"]');
    expect(b.git('for-each-ref refs/heads')).toBe(branches);
  });

  test('a long plan is an outline, only what was reviewed is merged, and an undone merge comes back', async () => {
    const { a, b, ann, bob } = await planned();
    const tasks = issues(20, 11).map((task) => ({ ...task, parentId: id(40), description: `About ${task.id}` }));
    a.append(...tasks, issue(40, { title: 'The epic' }));
    await ann.sync();
    const { page, faults, go, see, press } = await visit((await serve(b)).url);

    await go('activity?branch=plan');
    await see('21 new issues');
    expect(await page.locator('summary').first().innerText()).toContain('The epic');
    expect(await page.locator('.prose').count()).toBe(0);
    await press('Expand all');
    await see(`About ${id(30)}`);

    await ann.issues.update(id(11), { description: 'Slipped in' });
    await ann.sync();
    await press('Merge into main');
    await see('so nothing was merged');
    expect(b.records()).toHaveLength(3);
    await press('Review it again');
    await see('Slipped in');

    await bob.issues.update(id(1), { title: 'No matter to the plan' });
    await press('Merge into main');
    await see('Merged plan into main.');
    expect(b.records()).toHaveLength(24);

    await press('Undo');
    await see('Undid', '.toasts');
    expect(b.records()).toHaveLength(3);
    await page.getByRole('link', { name: 'plan', exact: true }).click();
    await see('bring back its 21 new issues');
    await press('Bring the merge back');
    await see('Brought the merge of plan back.');
    expect([b.records().length, faults]).toEqual([24, []]);
  });

  test('a remote that is down gives a warning, and waiting for it holds nothing up', async () => {
    const { b, bob } = await planned();
    const remote = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => remote.close().closeAllConnections());
    await once(remote, 'listening');
    b.git(`remote set-url origin http://127.0.0.1:${remote.address().port}/remote.git`);
    const { go, see, press } = await visit((await serve(b)).url);

    await go('activity');
    const asked = once(remote, 'request');
    await press('Look for teammates’ branches');
    const [, response] = await asked;
    await see('Asking the remote');
    await bob.issues.update(id(1), { title: 'Meanwhile' });
    await see('Meanwhile', 'ins');
    response.writeHead(503).end();
    await see('Going on with what was last fetched', '.branches');
  });

  test('activity is in words, and links only to issues that are there', async () => {
    const place = solo(issues(3));
    const ann = await openIn(place.sandbox, place, { actor: 'ann' });
    await ann.issues.update(id(1), { due: '2031-03-01', estimate: '90m', parent: id(2) });
    place.sl(`claim ${id(1)} --for 30m --actor ann`);
    place.sl(['ask', id(1), 'Oak or pine?', '--to', 'kim', '--actor', 'ann']);
    await ann.issues.update(id(3), { priority: 0 });
    await ann.issues.delete([id(3)]);
    const { page, faults, go, see } = await visit((await serve(place)).url);

    await go('activity');
    for (const words of ['2031-03-01', '1h30m', `${id(2)} Task 2`, 'lease 30m', 'ann asks kim: Oak or pine?'])
      await see(words, '.commit .fields');
    expect(await page.locator('main').innerText()).not.toMatch(/[{}]/);
    expect(await linksOf(page)).not.toContain(`#/issue?id=${id(3)}`);
    await expectAccessible(page);
    expect(faults).toEqual([]);
  });
});
