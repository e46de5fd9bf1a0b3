import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { openIn } from '../../../support/library.js';
import { BRANCH, id, issue, issues } from '../../../support/records.js';
import { solo, team } from '../../../support/sandbox.js';
import { serveOverHttp } from '../../../support/serve.js';
import { card, expectAccessible, inChromium, visit } from '../browser.js';
import { serve } from '../serve.js';

const HTML = '"></script><img src=x onerror=alert(1)><script>alert(2)</script>';
const MARKDOWN = `${HTML}\n\n[a](javascript:alert(3)) <javascript:alert(4)> [b](data:text/html,x) ![c](http://127.0.0.1/c.png)`;
const FORBIDDEN = '#app :is(script, iframe, [onerror], img:not(.brand img), a:not([href^="#/"], [href^="http://"]))';

const hostile = issue(1, {
  ...Object.fromEntries(['description', 'design', 'notes', 'acceptance_criteria'].map((field) => [field, MARKDOWN])),
  ...Object.fromEntries(['title', 'assignee', 'close_reason', 'external_ref', HTML].map((field) => [field, HTML])),
  issue_type: 'epic',
  labels: [HTML],
  related: [HTML],
  definition_of_done: { items: [{ item: HTML, checked: false }] },
  comments: [{ id: 'c', author: HTML, created_at: HTML, text: MARKDOWN }],
});
// Preact would draw an object of this shape as an element.
const element = { type: 'img', props: { src: 'x' }, constructor: null };
const misshapen = issue(2, {
  title: element,
  labels: element,
  notes: [element],
  priority: HTML,
  issue_type: HTML,
  blocked_by: [id(1)],
});

inChromium('the page', () => {
  test('marks what is overdue, in review or asked about, and edits a due date and an estimate', async () => {
    const place = solo([
      issue(1, {
        status: 'in_progress',
        assignee: 'ann',
        due_at: '2020-01-01',
        estimated_minutes: 90,
        active_claim: { by: 'ann', checkout: { id: 'c', folder: 'ship', branch: 'keel' } },
        submission: { branch: 'keel', commit: 'abc', pr: 'https://git.example/pull/7' },
        comments: [{ id: 'c-1', author: 'ann', text: 'Oak?', question: true, to: 'kim' }],
      }),
    ]);
    const { page, faults, see, press } = await visit(`${(await serve(place)).url}#/board`);
    for (const mark of ['Overdue 2020-01-01', 'In review', 'Needs an answer']) await see(mark, card(1));
    await page.click(card(1));
    for (const fact of ['2020-01-01 (overdue)', '1h30m', 'ship, on keel', 'pull/7']) await see(fact, '.facts');
    await see('Asks kim', '.comment');
    expect(await page.getByText('Other fields').count()).toBe(0);
    await press('Edit');
    await page.getByLabel('Due').fill('');
    await page.getByLabel('Estimate').fill('2h');
    await press('Save');
    await see('2h', '.facts');
    expect([place.record(1).due_at, place.record(1).estimated_minutes, faults]).toEqual([undefined, 120, []]);
  });

  test('moves cards, follows other processes, merges a stale form, settles a conflict and syncs', async () => {
    const { a, b, sandbox } = team(2, [issue(1), issue(2, { blocked_by: [id(1)] }), issue(3)]);
    const agent = await openIn(sandbox, a, { actor: 'agent' });
    const { page, faults, go, see, press } = await visit((await serve(a)).url);

    await page.dragAndDrop(card(1, 'Ready'), '.column[aria-label="In progress"]');
    await page.focus(card(1, 'In progress'));
    expect(sandbox.published()[0]).toMatchObject({ status: 'in_progress', assignee: 'tester' });
    await see(`Claimed ${id(1)}.`);
    await page.keyboard.press('r');
    await page.waitForSelector(`${card(1, 'Ready')}:focus[aria-busy=false]`);
    await page.keyboard.press('x');
    await see(`Now ready: ${id(2)}.`);
    await page.waitForSelector(card(2, 'Ready'));

    await agent.issues.update(id(3), { title: 'From outside' });
    await see('From outside', card(3));

    await page.click(card(3));
    await press('Edit');
    await page.getByLabel('Title').fill('From the form');
    await page.getByLabel('Description').fill('Some **bold** text');
    await agent.issues.update(id(3), { title: 'From the agent', priority: 0 });
    await see('has changed since you opened the form');
    await expectAccessible(page);
    await press('Save');
    await see('bold', '.prose strong');
    expect(a.record(3)).toMatchObject({ title: 'From the form', priority: 0, description: 'Some **bold** text' });

    await page.getByRole('link', { name: 'Review' }).click();
    await see('From the form', '[aria-label="Version of tester"]');
    await expectAccessible(page);
    await page.getByRole('group', { name: 'Version of agent' }).getByRole('button').click();
    await see(`No conflicts are left for ${id(3)}`);

    await see('to publish');
    await press('Sync');
    await see(/^Synced$/);
    b.sync();
    expect(b.record(3)).toMatchObject({ title: 'From the agent', priority: 0, description: 'Some **bold** text' });

    sandbox.tamper((raw) => raw.save([issue(9)]), { amend: true });
    const rewritten = sandbox.remote.git(`rev-parse ${BRANCH}`);
    await go('board');
    await press('Sync');
    await see('sl recover', '[role=alert]');
    await see('Sync stopped');
    expect(sandbox.tip()).toBe(rewritten);
    expect(faults).toEqual([]);
  });

  test('creates an issue and works on it, merges a data branch and demotes a memory', async () => {
    const place = solo([issue(1)]);
    const ledger = await openIn(place.sandbox, place);
    await ledger.memory.remember('Prices are cents.');
    for (const line of [
      'branch create draft',
      'branch switch draft',
      `update ${id(1)} --title Redrafted`,
      'branch switch main',
    ])
      place.sl(line);
    const { url, server } = await serve(place);
    const { page, faults, go, see, press } = await visit(url);
    const type = async (label, text, key = 'Enter') => {
      await page.getByLabel(label, { exact: true }).fill(text);
      await page.keyboard.press(key);
    };

    await see('Task 1');
    await page.keyboard.press('n');
    await page.getByLabel('Parent').fill('SL-nothing');
    await type('Title', 'Typed in');
    await see('SL-nothing', 'dialog [role=alert]');
    await type('Parent', '');
    await see('Typed in', 'h1');
    await type('Another thing to check', 'It works');
    await see('0/1');
    await press('Close');
    await see('definition of done', '.toasts');
    await page.getByLabel('It works').click();
    await see('1/1');
    await type('An issue’s id', id(1));
    await see('Ready', '.rows');
    await type('Your comment', 'Noted', 'Control+Enter');
    await see('Noted', '.comment');
    await see('tester: Noted', '.timeline');
    await page.getByLabel('History of').selectOption('blocked_by');
    expect(await page.locator('.timeline li').allInnerTexts()).toEqual([expect.stringContaining(id(1))]);
    await expectAccessible(page);

    await go('activity');
    await page.getByRole('link', { name: 'draft', exact: true }).click();
    await see('Redrafted', 'ins');
    await expectAccessible(page);
    await press('Merge into main');
    await see('Merged draft into main.');
    expect((await ledger.issues.get(id(1))).title).toBe('Redrafted');

    await go('memory');
    await press('Demote');
    await see('observed', '.panel');
    expect((await ledger.memory.list())[0].status).toBe('observed');
    await expectAccessible(page);
    expect(faults).toEqual([]);

    server.kill();
    await see('The server does not answer.');
  });

  test('keeps a long list short, with its filters in the URL, and fits a phone in the dark', async () => {
    const place = solo([
      issue(1, { issue_type: 'epic', title: 'The epic' }),
      issue(2, { parentId: id(1), status: 'closed', description: 'A needle' }),
      issue(3, { parentId: id(1), issue_type: 'bug', priority: 0, assignee: 'agent' }),
      issue(4, { blocked_by: [id(3)], issue_type: 'bug', priority: 1 }),
      ...issues(996, 5),
    ]);
    const { page, faults, go, see } = await visit((await serve(place, '--read-only')).url);
    const titles = () => page.locator('[role=cell] a').allInnerTexts();
    await see('Waits for');
    expect(await page.getByRole('button', { name: /New|Sync/ }).count()).toBe(0);
    await expectAccessible(page);

    await page.keyboard.press('2');
    await see('1,000 issues');
    await page.keyboard.press('/');
    await page.waitForSelector('[aria-label="Search all text"]:focus');
    await page.getByRole('table').evaluate((table) => table.scrollTo(0, table.scrollHeight));
    await see('Task 1000');
    expect((await titles()).length).toBeLessThan(60);
    await page.getByLabel(/^bug\s*2$/).check();
    await page.getByRole('button', { name: 'Priority' }).dblclick();
    await page.reload();
    await see('2 issues');
    expect([new URL(page.url()).hash, await titles()]).toEqual([
      '#/list?type=bug&sort=-priority',
      ['Task 4', 'Task 3'],
    ]);
    await expectAccessible(page);
    await go('board?q=nothing');
    await see('No card matches');
    await go('list?q=needle');
    await see(/^1 issue$/);
    expect(await titles()).toEqual(['Task 2']);

    await page.emulateMedia({ colorScheme: 'dark' });
    await page.setViewportSize({ width: 375, height: 700 });
    for (const [hash, text] of [
      ['board?by=epic', 'The epic'],
      [`issue?id=${id(1)}`, 'Children'],
      ['plan', 'Longest chain: 2 issues'],
    ]) {
      await go(hash);
      await see(text);
      await expectAccessible(page);
      expect(await page.locator('html, main').evaluateAll((all) => all.map((box) => box.scrollWidth))).toEqual([
        375, 375,
      ]);
    }
    await see('1/2', '.epic');
    await see('999 not closed');
    await go('issue?id=SL-nothing');
    await see('SL-nothing', '[role=alert]');
    expect(faults).toEqual([]);
  });

  test('hostile text stays text: live, in an export on file://, and from a remote', async () => {
    const { a, sandbox } = team(1, [hostile, misshapen]);
    const ledger = await openIn(sandbox, a);
    await ledger.memory.remember(MARKDOWN, { tags: ['<img src=x>'] });
    await ledger.issues.save(id(1), { seen: { title: 'Earlier' }, values: { title: `${HTML}!` } });
    await ledger.sync();
    a.sl('web --export site');
    const remote = await serveOverHttp(sandbox);
    expect(sandbox.home.error(`web --no-open --from ${remote}`, 5).hint).toContain('SL_FROM_TOKEN');
    const sites = {
      live: (await serve(a)).url,
      exported: pathToFileURL(a.path('site/index.html')).href,
      remote: (await serve(sandbox.home, `--from ${remote}`, { SL_FROM_TOKEN: 'sesame' })).url,
    };
    for (const [name, url] of Object.entries(sites)) {
      const { page, faults, go, see } = await visit(url);
      const screens = [
        ['board?by=epic', HTML, '.card'],
        ['list?q=data:text', HTML, '[role=cell]'],
        [`issue?id=${id(1)}`, '[a](javascript:alert(3))', '.comment'],
        [`issue?id=${id(2)}`, '"type":"img"', 'h1'],
        ['plan', HTML, '.node'],
        ['activity', name === 'remote' ? 'No activity' : HTML, 'main'],
        ['conflicts', `${HTML}!`, '.side'],
        ['memory', HTML, '.lesson'],
      ];
      for (const [hash, text, within] of screens) {
        await go(hash);
        await see(text, within);
        expect(await page.locator(FORBIDDEN).count(), `${name} ${hash}`).toBe(0);
      }
      expect(await page.getByRole('button', { name: 'Demote' }).count()).toBe(name === 'live' ? 1 : 0);
      expect(faults).toEqual([]);
    }
  });
});
