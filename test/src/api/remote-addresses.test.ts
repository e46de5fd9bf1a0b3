import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { readRemoteLedger } from '../../../src/api/remote/index.js';
import { issues } from '../../support/records.js';
import { ROOT, team } from '../../support/sandbox.js';
import { serveOverHttp } from '../../support/serve.js';

/** Redirects `/old` to `redirectTo`, and passes other requests on to the repository, with its password if `isPublic`. */
async function front(repository, { redirectTo = '/new', isPublic = false } = {}) {
  const credentials: unknown[] = [];
  const serve = async (request, response) => {
    const [, first, rest] = /^(\/\w+)(.*)$/.exec(request.url) ?? [];
    credentials.push(request.headers.authorization);
    const authorization = isPublic ? `Basic ${btoa('x:sesame')}` : (request.headers.authorization ?? '');
    if (first === '/old') return response.writeHead(301, { location: redirectTo + rest }).end();
    const body = request.method === 'POST' ? { method: 'POST', body: await buffer(request) } : {};
    const headers = { authorization, 'content-type': request.headers['content-type'] ?? '' };
    const answer = await fetch(repository + rest, { ...body, headers });
    response.writeHead(answer.status, { 'content-type': answer.headers.get('content-type') ?? '' });
    return response.end(Buffer.from(await answer.arrayBuffer()));
  };
  const server = createServer((request, response) => void serve(request, response)).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, credentials };
}

const read = async (url) => (await readRemoteLedger({ url, token: 'sesame' })).issues;

test('a trailing slash and a redirect are followed, but credentials stay with the host that was named', async () => {
  const repository = await serveOverHttp(team(1).sandbox);
  expect(await read(`${repository}/`)).toEqual(issues(3));
  expect(await read(`${(await front(repository)).url}/old`)).toEqual(issues(3));
  await expect(read(`${(await front(repository, { redirectTo: '/old' })).url}/old`)).rejects.toThrow('too many');

  const [open, closed] = [await front(repository, { isPublic: true }), await front(repository)];
  const readVia = async ({ url }) =>
    read(`${(await front(repository, { redirectTo: `${url}/new` })).url}/old`.replace('//', '//x:sesame@'));
  expect(await readVia(open)).toEqual(issues(3));
  await expect(readVia(closed)).rejects.toThrow(`moved to ${closed.url}/new`);
  expect(new Set([...open.credentials, ...closed.credentials])).toEqual(new Set([undefined]));
});

test('the built reader works when bundled to CommonJS', async () => {
  const { sandbox } = team(1);
  const contents = `require('./dist/lib/remote.js').readRemoteLedger({ url: process.argv[2], token: 'sesame' })
    .then(({ issues }) => console.log(JSON.stringify(issues)));`;
  const outfile = join(sandbox.root, 'bundle.cjs');
  await build({ stdin: { contents, resolveDir: ROOT }, bundle: true, platform: 'node', outfile, logLevel: 'error' });
  const { stdout } = sandbox.home.run(process.execPath, [outfile, await serveOverHttp(sandbox)]);
  expect(JSON.parse(stdout)).toEqual(issues(3));
});
