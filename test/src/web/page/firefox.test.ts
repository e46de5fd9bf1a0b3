// The main jobs once more, in another engine. Playwright drives only its own build of Firefox, so this uses WebDriver BiDi.
import { pathToFileURL } from 'node:url';
import { launch } from 'puppeteer-core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { FIREFOX } from '../../../../scripts/chromium.mjs';
import { id, issue } from '../../../support/records.js';
import { team } from '../../../support/sandbox.js';
import { card } from '../browser.js';
import { serve } from '../serve.js';

if (!FIREFOX)
  process.stderr.write('Skipped the page in Firefox: it is not on the PATH, and there is no FIREFOX_PATH.\n');

async function startFirefox(sandbox) {
  const browser = await launch({
    browser: 'firefox',
    executablePath: FIREFOX,
    timeout: 120_000,
    env: { ...process.env, HOME: sandbox.home.path('.') },
    // With no name to look up, it reaches only the loopback address that it is given.
    extraPrefsFirefox: { 'network.dns.disabled': true },
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.setViewport({ width: 1280, height: 900 });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  const isShown = (text, within) =>
    [...document.querySelectorAll(within)].some((element) => element.innerText.includes(text));
  return {
    page,
    faults,
    see: (text, within = 'body') => page.waitForFunction(isShown, { polling: 50 }, text, within),
    press: (name) => page.locator(`::-p-xpath(//button[normalize-space()="${name}"])`).click(),
  };
}

/**
 * Firefox starts and moves a real drag for WebDriver, but never ends one. So the drop is sent by hand, and only to an
 * element that has accepted the real drag.
 */
async function drag(page, from, to) {
  await page.evaluate(() =>
    addEventListener('dragover', (event) => (window.accepting = event.defaultPrevented && event.target)),
  );
  const [start, end] = await Promise.all([from, to].map(async (part) => (await page.$(part)).boundingBox()));
  await page.mouse.move(start.x + 40, start.y + 20);
  await page.mouse.down();
  await page.mouse.move(start.x + 60, start.y + 30, { steps: 4 });
  await page.mouse.move(end.x + 60, end.y + 60, { steps: 6 });
  await page.waitForSelector(`${to}[data-drop]`);
  await page.mouse.move(end.x + 70, end.y + 60, { steps: 2 });
  await page.mouse.up();
  await page.evaluate(() => window.accepting.dispatchEvent(new DragEvent('drop', { bubbles: true, cancelable: true })));
}

describe.skipIf(!FIREFOX)('the page, in Firefox', () => {
  test('answers, keeps a form through Back, syncs, opens an export from the disk, and drags a card', async () => {
    const question = { id: 'c-1', author: 'ann', text: 'Oak or ash?', question: true };
    const { a, sandbox } = team(1, [
      issue(1, { issue_type: 'epic' }),
      issue(2, { parentId: id(1), comments: [question] }),
      issue(3, { parentId: id(1), blocked_by: [id(2)] }),
    ]);
    const { url } = await serve(a);
    const { page, faults, see, press } = await startFirefox(sandbox);

    await page.goto(url);
    await see('Oak or ash?');
    await page.type('main textarea', 'Oak');
    await press('Answer');
    await see('Answered', '.toasts');
    expect(sandbox.published()[1].comments[1]).toMatchObject({ text: 'Oak', answers: 'c-1' });

    await page.locator('nav a[href="#/board"]').click();
    await page.locator(card(3)).click();
    await press('Edit');
    await page.type('dialog textarea', 'Half a **thought**');
    await page.evaluate(() => history.back());
    await page.waitForSelector(`${card(3)}:focus`);
    await page.reload();
    await page.locator(card(3)).click();
    await press('Go on');
    await press('Save');
    await see('thought', '.prose strong');
    await press('Sync');
    await see('Synced', '.toasts');
    expect(sandbox.published()[2].description).toBe('Half a **thought**');

    a.sl('web --export site');
    await page.goto(pathToFileURL(a.path('site/index.html')).href);
    await page.locator(card(3)).click();
    await see('Half a', '.timeline');
    await page.locator('nav a[href="#/plan"]').click();
    await see('Longest chain: 3');
    await see('Task 2', '.node');

    // It comes last, since the mouse stays in the drag.
    await page.goto(`${url}#/board`);
    await page.waitForSelector(card(2, 'Ready'));
    await drag(page, card(2), '.column[aria-label="In progress"]');
    await page.waitForSelector(card(2, 'In progress'));
    expect([sandbox.published()[1].status, faults]).toEqual(['in_progress', []]);
  });
});
