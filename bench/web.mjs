// How soon the board of `sl web` is usable with 10,000 issues, and how much memory its server takes.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { BROWSER, BROWSER_FLAGS } from '../scripts/chromium.mjs';
import { generateIssues, idOf } from './data.mjs';

const [ISSUES, SPECS, VISITS, ROUNDS] = [10_000, 50, 9, 10];
const [MOST_TIMES_NODE, MOST_MEGABYTES] = [15, 200];
/** Each with the read that it waits for. */
const SCREENS = {
  'list?q=cache+retry': 'issues.page',
  plan: 'board.plan',
  activity: 'board.activity',
  digest: 'history.digest',
};

export async function web(rig) {
  if (BROWSER) report(await measure(rig));
  else console.log('Skipped the web page: there is no chromium on the PATH, and no CHROMIUM_PATH.');
}

async function measure(rig) {
  rig.clone('a');
  rig.saveIssues('a', generateIssues(ISSUES, SPECS));
  rig.sl('a', 'sync');
  rig.clone('b');
  rig.sl('b', 'sync');
  // Before the browser starts, which would slow it and so flatter the ratio.
  const node = rig.nodeStart();
  const browser = await chromium.launch({ executablePath: BROWSER, args: BROWSER_FLAGS });
  const server = rig.serve('a', 'web --port 0 --no-open --json');
  const ended = once(server, 'exit');
  let times;
  try {
    const [line] = await Promise.race([once(server.stdout, 'data'), ended]);
    const { url } = JSON.parse(line);
    const visits = [];
    while (visits.length < VISITS) visits.push(await timeBoard(browser, url));
    times = {
      board: visits.toSorted((first, second) => first - second)[Math.floor(VISITS / 2)],
      node,
      update: await useBoard(browser, url, rig),
    };
  } finally {
    await browser.close();
    server.kill();
    await ended;
  }
  return { ...times, megabytes: rig.lastPeak() };
}

/** By the page's own clock, from the start of the navigation to the frame with the cards, in a tab with no cache. */
async function timeBoard(browser, url) {
  const page = await browser.newPage();
  // Chromium goes on setting up a new window, and taking down the last, which on two cores would be timed too.
  await sleep(1000);
  await page.addInitScript(`window.usable = new Promise((resolve) => {
    const look = () => (document.querySelector('.card') ? setTimeout(() => resolve(performance.now())) : requestAnimationFrame(look));
    look();
  })`);
  await page.goto(url);
  const time = await page.evaluate('window.usable');
  await page.close();
  return time;
}

/** Some work, so that the peak is of a server in use. Gives how long another process's write took to show. */
async function useBoard(browser, url, rig) {
  const page = await browser.newPage();
  await page.goto(url);
  await page.request.post(`${url}sync-interval`, { data: { seconds: 2 } });
  for (let round = 0; round < ROUNDS; round++) await workOneRound(page, url, rig, round);
  await page.request.post(`${url}sync-interval`, { data: { seconds: null } });
  await page.goto(`${url}#/board`);
  await page.waitForSelector('.card');
  rig.sl('a', `update ${idOf(8)} --status in_progress`);
  const started = performance.now();
  await page.waitForFunction((id) => document.querySelector(`[aria-label="In progress"] [data-id="${id}"]`), idOf(8));
  return performance.now() - started;
}

/** A comment here, a teammate's edit that the server's own sync brings, and a look at each screen. */
async function workOneRound(page, url, rig, round) {
  await page.goto(`${url}#/issue?id=${idOf(7)}`);
  await page.getByLabel('Your comment').fill(`Round ${round}`);
  await page.getByRole('button', { name: 'Comment', exact: true }).click();
  await page.locator('.comment', { hasText: `Round ${round}` }).waitFor();
  rig.sl('b', `update ${idOf(7)} --title Teammate-${round}`);
  rig.sl('b', 'sync');
  await page.locator('h1', { hasText: `Teammate-${round}` }).waitFor();
  for (const [screen, read] of Object.entries(SCREENS))
    await Promise.all([
      page.waitForResponse((response) => response.url().includes(read)),
      page.goto(`${url}#/${screen}`),
    ]);
}

function report({ board, node, update, megabytes }) {
  const ratio = board / node;
  console.log(`sl web, with ${ISSUES.toLocaleString('en')} issues`);
  console.log(
    `  board usable     ${board.toFixed(0)} ms: ${ratio.toFixed(1)} × node -e 0 (at most ${MOST_TIMES_NODE})`,
  );
  console.log(`  outside write    ${update.toFixed(0)} ms until it shows`);
  console.log(`  server's peak    ${megabytes.toFixed(0)} MB (under ${MOST_MEGABYTES})`);
  if (ratio > MOST_TIMES_NODE || megabytes >= MOST_MEGABYTES) process.exitCode = 1;
}
