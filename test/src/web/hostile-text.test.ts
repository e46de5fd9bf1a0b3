import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { openIn } from '../../support/library.js';
import { id, issue } from '../../support/records.js';
import { team } from '../../support/sandbox.js';
import { serveOverHttp } from '../../support/serve.js';
import { BROWSER, serve, visit } from './browser.js';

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

test.skipIf(!BROWSER)('hostile text stays text: live, in an export on file://, and from a remote', async () => {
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
      ['memory', HTML, '.prose'],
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
