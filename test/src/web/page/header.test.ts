import { once } from 'node:events';
import { renameSync } from 'node:fs';
import { execa } from 'execa';
import { expect, onTestFinished, test, vi } from 'vitest';
import { acquireLock } from '../../../../sync/disk/lock.js';
import { BRANCH, FILE, id, issue, issues } from '../../../support/records.js';
import { PROGRAM, team } from '../../../support/sandbox.js';
import { serveOverHttp } from '../../../support/serve.js';
import { card, expectAccessible, inChromium, PHONE, visit } from '../browser.js';
import { serve } from '../serve.js';

const GREEN = '.sync-state[data-tone=info]';
const PATIENT = { timeout: 60_000 };

/** The commands of the banners that are wholly in view, one list for each line. */
function commandsInView(page) {
  return page
    .locator('.alerts .banner-hint:has(.command)')
    .evaluateAll((lines) =>
      lines
        .filter((line) => line.getBoundingClientRect().bottom <= line.closest('.alerts').getBoundingClientRect().bottom)
        .map((line) => Array.from(line.querySelectorAll('.command code'), (code) => code.textContent).join(' + ')),
    );
}

/** `sl web` with a terminal for its input and output. Ctrl-C is typed there. */
async function serveOnTerminal(place, env) {
  const command = `exec '${process.execPath}' '${PROGRAM}' web --port 0 --no-open`;
  const options = { cwd: place.dir, env: { ...place.sandbox.env, ...env }, extendEnv: false, reject: false };
  const server = execa('script', ['-qec', command, '/dev/null'], options);
  onTestFinished(() => void server.kill());
  const [output] = await once(server.stdout, 'data');
  return { server, url: /http:\S+/.exec(String(output))[0] };
}

inChromium('the header', () => {
  test('keeps a stop until a sync succeeds anywhere, and has each way out in view', async () => {
    const { a, sandbox } = team(1, issues(30));
    const { page, faults, see, press } = await visit((await serve(a)).url);
    await see('just now', '.sync-status');
    await page.waitForSelector(GREEN);

    renameSync(sandbox.remote.dir, `${sandbox.remote.dir}.away`);
    a.error('sync', 5);
    await see("origin can't be reached", '.alerts');
    await press('Dismiss');
    await press('Sync stopped');
    await see("origin can't be reached", '.alerts');
    await page.reload();
    await see('Sync stopped');
    renameSync(`${sandbox.remote.dir}.away`, sandbox.remote.dir);
    a.sync();
    await page.waitForSelector(GREEN);
    expect(await page.locator('.alerts .banner').count()).toBe(0);

    const exported = a.read(FILE);
    a.write(FILE, `${exported}{broken\n`);
    await see('not valid JSON', '.alerts');
    await press('Sync');
    await see('Everything else was synced', '.alerts');
    expect(await page.locator('.alerts .banner').count()).toBe(1);
    for (let count = 0; count < 2; count++) await page.waitForResponse(/board\.version/);
    a.write(FILE, exported);
    await press('Sync');
    await page.waitForSelector('.alerts:empty', { state: 'attached' });

    await page.setViewportSize(PHONE);
    sandbox.remote.git(`update-ref -d refs/heads/${BRANCH}`);
    await press('Sync');
    await see('was deleted', '.alerts');
    const ways = ['', ' --merge', ' --accept-rewrite', ' --reset-to-remote', ' --force-push'];
    expect(await commandsInView(page)).toEqual(ways.map((way) => `sl recover${way}`));
    await expectAccessible(page);
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await press('Copy sl recover --merge');
    a.sl((await page.evaluate(() => navigator.clipboard.readText())).replace('sl ', ''));
    await page.waitForSelector(GREEN);

    sandbox.tamper((raw) => raw.save([issue(1)]));
    await press('Sync');
    await see('has lost 29 records', '.alerts');
    expect(await commandsInView(page)).toEqual(['sl sync --keep-records', 'sl sync --allow-mass-delete']);
    expect(faults).toEqual([]);
  });

  test('shows what a sync met, which the command line then tells once, and on a data branch syncs main too', async () => {
    const { a, b, sandbox } = team();
    for (const [place, title] of [
      [a, 'Mine'],
      [b, 'Theirs'],
    ]) {
      place.edit(1, { title });
      place.append(issue(9, { title, created_at: place.record(1).updated_at }));
    }
    b.sync();
    a.git(['remote', 'add', 'backup', sandbox.home.path('nowhere.git')]);
    a.sl('config set --local federation.remote backup');
    const { url } = await serve(a);
    const { page, faults, go, see, press } = await visit(url);
    await press('Sync');
    await see('It met 1 conflict.', '.toasts');
    await page.reload();
    for (const text of [`${id(1)} title: `, `Your ${id(9)} is now`, 'backup is not in sync'])
      await see(text, '.alerts');
    await see('Partly synced');
    await expectAccessible(page);
    a.sl('config unset --local federation.remote');
    expect(a.sync()).toMatchObject({ conflicts: [{ record_id: id(1) }], renamed: [{ from: id(9) }] });
    expect(a.sync()).toMatchObject({ conflicts: [], renamed: [] });
    await see('Met a conflict', '.sync-state[data-tone=warning]');

    await page.locator('.banner', { hasText: 'is now' }).getByLabel('Dismiss').click();
    await page.reload();
    await see('met a conflict', '.alerts');
    expect(await page.locator('.alerts .banner').count()).toBe(1);
    await page.locator('.alerts').getByRole('link', { name: 'Review' }).click();
    await see('Mine', 'main[data-screen=conflicts]');

    await page.setViewportSize(PHONE);
    a.sl('branch create draft --switch');
    await see('The team does not see changes here until it is merged.', '.branch-bar');
    b.sl(['ask', id(2), 'Which one?']);
    const data = { id: id(3), text: 'For the team' };
    await page.request.post(`${url}api/issues.comment?onMain=true`, { data });
    await see('main: 1 to publish', '.branch-bar');
    await press('Sync');
    await see('Synced main: 1 change came in, 1 went out.', '.toasts');
    await see('Synced the data branch draft', '.toasts');
    await see('Not on main');
    await go('inbox');
    await see('Which one?', 'main');

    sandbox.remote.git(`update-ref -d refs/heads/${BRANCH}`);
    a.sl(`update ${id(3)} --priority 0`);
    await press('Sync');
    await see(/^On main: .*was deleted/, '.alerts');
    await see('Sync stopped', '.sync-status');
    expect((await commandsInView(page))[0]).toBe('sl branch switch main');
    await see(/^Sync$/, '.sync-controls');
    expect(a.json('sync status --offline')).toMatchObject({ local_ahead: 0, stop: null });
    await expectAccessible(page);
    expect(faults).toEqual([]);
  });

  test('notices a suspended server, but not a busy one, and keeps each tab within reach', async () => {
    const { a } = team(1);
    const { url, server } = await serve(a);
    const { page, go, see } = await visit(url);
    await page.waitForSelector(GREEN);
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await page.waitForSelector('main:focus');
    const isInView = (selector) =>
      page.waitForFunction((wanted) => {
        const [tab, row] = [wanted, 'nav'].map((one) => document.querySelector(one).getBoundingClientRect());
        return tab.left >= row.left - 1 && tab.right <= row.right + 1 && document.body.scrollWidth <= innerWidth;
      }, selector);
    for (const end of ['first', 'last']) await isInView(`nav a:${end}-child`);
    await page.setViewportSize(PHONE);
    await go('digest');
    await isInView('nav a[aria-current][href$=digest]');

    // A read must take this edit in, and so waits for the lock. Enough of them use up the browser's connections.
    const release = await acquireLock(a.path('.git/specledger/lock'), 30_000);
    a.edit(1, { title: 'Edited' });
    await page.evaluate(() => {
      const headers = { 'content-type': 'application/json' };
      for (let count = 0; count < 8; count++) void fetch('api/board.version', { method: 'POST', headers, body: '{}' });
    });
    for (let count = 0; count < 3; count++) await page.waitForResponse(/pulse$/);
    expect(await page.getByText('Not connected').count()).toBe(0);
    release();

    server.kill('SIGSTOP');
    await see('Not connected');
    server.kill('SIGCONT');
    await see('1 to publish');
  });

  test('syncs by itself, also for a hidden tab, and goes on after a stop', async () => {
    const { a, b, sandbox } = team();
    const { page, see } = await visit((await serve(a, '--sync 1s')).url);
    await page.waitForSelector('[data-interval="1s"]');
    a.append(issue(4));
    await vi.waitUntil(() => sandbox.published().length === 4, PATIENT);
    sandbox.remote.git(`branch -m ${BRANCH} aside`);
    await see('Sync stopped');
    sandbox.remote.git(`branch -m aside ${BRANCH}`);
    await page.waitForSelector(GREEN);
    expect(await page.locator('.banner').count()).toBe(0);

    await page.getByLabel('Automatic sync').selectOption('Only when I ask');
    await page.waitForSelector('.sync-interval:not([data-interval])');
    b.edit(2, { title: 'From afar' });
    b.sync();
    await page.getByLabel('Automatic sync').selectOption('Every 5m');
    await see('From afar', card(2));

    await page.clock.install();
    await page.addInitScript(
      () => location.hash === '#/board?hidden' && Object.defineProperty(document, 'hidden', { value: true }),
    );
    await page.evaluate(() => location.assign('#/board?hidden'));
    await page.reload();
    await see('From afar', card(2));
    a.edit(2, { title: 'While hidden' });
    await page.clock.fastForward(10_000);
    await see('While hidden', card(2));
  });

  test.skipIf(process.platform !== 'linux')('never asks for a password on the terminal of `sl web`', async () => {
    const { a, sandbox } = team(1);
    a.git(['remote', 'set-url', 'origin', await serveOverHttp(sandbox)]);
    sandbox.home.script('askpass', 'echo "$1" > /dev/tty && read answer < /dev/tty && echo "$answer"');
    const { url, server } = await serveOnTerminal(a, { GIT_ASKPASS: sandbox.home.path('askpass') });
    const { page, see, press } = await visit(url);
    await press('Sync');
    await see('origin wants a password', '.alerts');
    await see('Set up a git credential helper', '.alerts');
    const call = async (name, data) => (await page.request.post(`${url}api/${name}`, { data })).text();
    expect(await call('issues.claim', { id: id(1) })).toContain('wants a password');
    expect(await call('branches.list', {})).toContain('wants a password');

    sandbox.home.write('mode', 'stall');
    await press('Sync');
    await see('Syncing…');
    expect(JSON.parse(await call('issues.comment', { id: id(1), text: 'Meanwhile' }))).toHaveProperty('value');
    await see('Syncing…');
    server.stdin.write('\u0003');
    const { stdout, exitCode } = await server;
    expect([/Username|Password/.test(stdout), exitCode]).toEqual([false, 0]);
    expect(a.json('sync status --offline').stop.message).toContain('wants a password');
  });
});
