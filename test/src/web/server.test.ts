import { once } from 'node:events';
import { readdirSync, symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { id, issue, issues } from '../../support/records.js';
import { solo, team } from '../../support/sandbox.js';
import { serve } from './serve.js';

async function send(url, { body = undefined as string | undefined, headers = {}, ...options } = {}) {
  const method = body === undefined ? 'GET' : 'POST';
  const sent = request(url, { method, headers: { 'content-type': 'application/json', ...headers }, ...options });
  const [response] = await once(sent.end(body), 'response');
  return { status: response.statusCode, headers: response.headers, text: await text(response) };
}

const call = async (url, name, input = {}) =>
  JSON.parse((await send(`${url}api/${name}`, { body: JSON.stringify(input) })).text);

test('a request with no token, from another origin or for another operation reads and changes nothing', async () => {
  const place = solo();
  const { url, server } = await serve(place);
  const { origin, pathname, port } = new URL(url);
  const before = place.commits();
  const body = JSON.stringify({ id: id(1), title: 'Changed' });
  for (const path of ['api/board.cards', 'api/issues.update', 'api/sync', 'pulse', 'sync-interval']) {
    const api = url + path;
    const refused = [
      [403, `${origin}/${path}`, {}],
      [403, `${origin}/${'x'.repeat(pathname.length - 2)}/${path}`, {}],
      [403, api, { headers: { origin: 'http://other.example' } }],
      [403, api, { headers: { origin: 'null' } }],
      [403, api, { headers: { host: `other.example:${port}` } }],
      [403, api, { headers: { 'sec-fetch-site': 'same-site', 'sec-fetch-mode': 'cors' } }],
      [415, api, { headers: { 'content-type': 'text/plain' } }],
      [404, api, { body: undefined }],
      [400, api, { body: '{' }],
      [413, api, { body: body + ' '.repeat(3 * 2 ** 20) }],
    ];
    for (const [status, address, options] of refused) {
      const reply = await send(address, { body, ...options });
      expect([reply.status, reply.text.includes('Task')], JSON.stringify(options.headers)).toEqual([status, false]);
    }
  }
  for (const name of ['config.set', 'issues.exportFile', 'sql', 'batch', 'board.remoteSnapshot', 'constructor'])
    expect((await call(url, name)).error.message).toBe('The page has no such operation.');
  expect((await send(origin)).status).toBe(403);
  expect((await send(origin, { path: `${pathname}../cli/main.cjs` })).status).toBe(404);
  expect((await send(url)).headers['content-security-policy']).toContain("default-src 'none'");
  expect((await call(url, 'issues.update', { id: 5 })).error.code).toBe('INVALID_INPUT');
  expect(place.commits()).toBe(before);

  expect(place.error(`web --no-open --port ${port}`).message).toBe(`Port ${port} is in use.`);
  server.kill('SIGTERM');
  expect((await server).exitCode).toBe(0);
});

test('--read-only refuses writes, and the columns follow the rule of readiness', async () => {
  const place = solo([
    issue(1),
    issue(2, { blocked_by: [id(1)] }),
    issue(3, { parentId: id(2) }),
    issue(4, { deferred: true }),
    issue(5),
    issue(6, { parentId: id(5), status: 'in_progress' }),
    issue(7, { status: 'closed' }),
  ]);
  const { url } = await serve(place, '--read-only');
  for (const name of ['issues.claim', 'sync'])
    expect((await call(url, name)).error.message).toBe('This server only reads.');
  expect((await send(`${url}sync-interval`, { body: '{"seconds":60}' })).status).toBe(403);
  const { cards } = (await call(url, 'board.cards')).value;
  expect(cards.map(({ stage }) => stage).join(' ')).toBe('ready blocked blocked deferred parent in_progress done');
  expect(place.sandbox.home.error('web --no-open --port 0').code).toBe('NOT_A_REPOSITORY');
});

test('reads and writes go on while a sync waits for the remote', async () => {
  const { a, sandbox } = team(1);
  const [waiting, free] = [sandbox.home.path('waiting'), sandbox.home.path('free')];
  sandbox.remote.script('hooks/pre-receive', `touch ${waiting}; until test -e ${free}; do sleep 0.05; done`);
  const { url } = await serve(a);
  await call(url, 'issues.update', { id: id(1), title: 'First' });
  const sync = call(url, 'sync');
  await vi.waitUntil(() => sandbox.home.has('waiting'), 60_000);
  await call(url, 'issues.update', { id: id(2), title: 'Second' });
  expect((await call(url, 'board.cards')).value.cards.map(({ title }) => title)).toEqual(['First', 'Second', 'Task 3']);
  sandbox.home.write('free', '');
  expect((await sync).value.pushed).toBe(true);
});

test('the page is told of a mass deletion, with its command, and cannot override the stop', async () => {
  const { a, sandbox } = team(1, issues(20));
  const { url } = await serve(a);
  a.save(issues(1));
  const { error } = await call(url, 'sync', { massDeletion: 'allow' });
  expect(error).toMatchObject({ code: 'MASS_DELETION', hint: expect.stringContaining('--keep-records') });
  expect(sandbox.published()).toHaveLength(20);
});

test('--export writes only to a folder that is new, empty or its own', () => {
  const place = solo();
  place.write('mine/index.html', 'Mine');
  for (const folder of ['mine', 'mine/index.html', '.'])
    expect(place.error(`web --export ${folder}`).code).toBe('INVALID_INPUT');
  expect(place.json('web --export out/site').files).toContain('index.html');
  place.write('out/site/CNAME', 'Kept');
  place.remove('out/site/data.js');
  symlinkSync(place.path('mine/index.html'), place.path('out/site/data.js'));
  place.sl('web --export out/site');
  expect([place.read('mine/index.html'), place.read('out/site/CNAME')]).toEqual(['Mine', 'Kept']);
  expect(place.read('out/site/data.js')).toContain('Task 3');
});

test("the page's writes follow the flags that the server was started with", async () => {
  const place = solo();
  const { url } = await serve(place, '--auto-commit off');
  await call(url, 'issues.update', { id: id(1), title: 'First' });
  const before = place.commits();
  await call(url, 'issues.update', { id: id(2), title: 'Second' });
  expect([place.commits(), place.record(2).title]).toEqual([before, 'Second']);
});

test('--export refuses a clone that has not fetched the ledger, and a flag in place of its folder', () => {
  const { sandbox } = team(1);
  sandbox.home.git(`clone --depth 1 ${pathToFileURL(sandbox.remote.path('.')).href} shallow`);
  const { code, hint } = sandbox.home.error('-C shallow web --export site');
  expect([code, hint]).toEqual(['NOT_FOUND', expect.stringContaining('sl sync --no-push')]);
  for (const line of ['web --export --read-only', 'export -o --all'])
    expect(sandbox.home.error(`-C shallow ${line}`, 2).message).toContain('needs a value');
  expect(readdirSync(sandbox.home.path('shallow')).filter((name) => /site|--/.test(name))).toEqual([]);
  sandbox.home.sl('-C shallow sync --no-push');
  sandbox.home.sl('-C shallow web --export site');
  expect(sandbox.home.read('shallow/site/data.js')).toContain('Task 3');
});
