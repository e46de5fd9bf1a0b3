// The page in a real Chromium.
import { createRequire } from 'node:module';
import { chromium } from 'playwright-core';
import { afterAll, describe, expect, onTestFinished } from 'vitest';
import { BROWSER, BROWSER_FLAGS } from '../../../scripts/chromium.mjs';
import { id } from '../../support/records.js';

let browser, tab;

/** A file's tests that `visit` the page. They share a browser. */
export function inChromium(title, define) {
  if (!BROWSER) process.stderr.write(`Skipped "${title}": there is no chromium on the PATH, and no CHROMIUM_PATH.\n`);
  describe.skipIf(!BROWSER)(title, () => {
    afterAll(async () => {
      await browser?.close();
      browser = tab = undefined;
    });
    define();
  });
}

export const PHONE = { width: 375, height: 700 };

/** The selector of an issue's card, in any column or in the one named. */
export function card(number, column = '') {
  return `${column && `.column[aria-label="${column}"]`} .card[data-id="${id(number)}"]`;
}

/** `faults` gets script errors, breaches of the security policy, dialogs, and requests to anywhere else. */
export async function visit(url) {
  browser ??= await chromium.launch({ executablePath: BROWSER, args: BROWSER_FLAGS });
  // A new window costs more than most visits, so they share one. Each has its own origin, and so its own storage.
  const page = (tab ??= await browser.newPage());
  await leave(page);
  onTestFinished(() => leave(page));
  await page.setViewportSize({ width: 1280, height: 900 });
  await page.emulateMedia({ colorScheme: 'light' });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('dialog', (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on('request', (request) => request.url().startsWith(new URL('.', url).href) || faults.push(request.url()));
  await page.goto(url);
  const go = (hash) => page.evaluate((to) => location.assign(`#/${to}`), hash);
  const see = (text, within = 'body') =>
    page.locator(within).getByText(text).filter({ visible: true }).first().waitFor();
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  return { page, faults, go, see, press };
}

async function leave(page) {
  for (const event of ['pageerror', 'console', 'dialog', 'request']) page.removeAllListeners(event);
  if (page.url() !== 'about:blank') await page.goto('about:blank');
}

export async function expectAccessible(page) {
  if (!(await page.evaluate('Boolean(window.axe)')))
    await page.evaluate(createRequire(import.meta.url)('axe-core').source);
  // Preloading would fetch the style sheet, which is no request of the page's.
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'], preload: false })");
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id: rule, nodes }) => `${rule}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual([]);
}
