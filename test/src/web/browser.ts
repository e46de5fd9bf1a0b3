// A served page in a real Chromium. Each test file starts one browser.
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { BROWSER, BROWSER_FLAGS } from '../../../scripts/chromium.mjs';

export { BROWSER };

let browser;
afterAll(() => browser?.close());

export async function serve(place, flags = '', env = {}) {
  const server = place.start(`web --port 0 --no-open --json ${flags}`, env);
  const failed = server.then(({ all }) => `The server ended: ${all}`);
  const line = await Promise.race([once(server.stdout, 'data'), failed]);
  if (typeof line === 'string') throw new Error(line);
  const { url, error } = JSON.parse(String(line));
  expect(error).toBeUndefined();
  return { url, server };
}

/** `faults` gets script errors, breaches of the security policy, dialogs, and requests to anywhere else. */
export async function visit(url) {
  browser ??= await chromium.launch({ executablePath: BROWSER, args: BROWSER_FLAGS });
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  onTestFinished(() => page.close());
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

export async function expectAccessible(page) {
  if (!(await page.evaluate('Boolean(window.axe)')))
    await page.evaluate(createRequire(import.meta.url)('axe-core').source);
  // Preloading would fetch the style sheet, which is no request of the page's.
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'], preload: false })");
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual([]);
}
