import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { hasCode, toLedgerError } from '../../../merge/error.js';
import { invalid } from '../../text/errors.js';
import type { Mode, Target } from '../protocol.js';
import { DATA, dataScript, INDEX, POLICY, siteFiles } from '../site.js';
import type { PageApi } from './page-api.js';
import type { Syncer } from './syncer.js';
import { authorize, HttpError, readJsonBody } from './auth.js';

/** A clone that answers calls, or a way to get a snapshot as JSON text. */
export type Content = Live | { snapshot: () => Promise<string> };

interface Live {
  api: PageApi;
  syncer: Syncer;
}

interface Response {
  status: number;
  type: string;
  body: string;
}

const USUAL_PORT = 7467;
const CALL = /^api\/|^(?:pulse|sync-interval)$/;
const JSON_TYPE = 'application/json';
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};
const HEADERS = {
  'content-security-policy': `${POLICY}; frame-ancestors 'none'`,
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-store',
};

/** Listens on loopback. The URL's path is the token, so every request carries it and no cookie is needed. */
export async function startServer(content: Content, port?: number): Promise<{ url: string; stop: () => void }> {
  // Each read leaves a ledger's worth of garbage, and V8 would let the heap grow severalfold before it collects that.
  setFlagsFromString('--heap-growing-percent=10');
  const token = randomBytes(24).toString('base64url');
  const files = siteFiles(modeOf(content));

  async function route(request: IncomingMessage): Promise<Response> {
    const path = authorize(request, token) || INDEX;
    if (request.method === 'POST' && CALL.test(path) && 'api' in content) {
      const body = await answer(content, path, await readJsonBody(request), targetOf(request));
      return { status: 200, type: JSON_TYPE, body };
    }
    if (request.method !== 'GET' && request.method !== 'HEAD') throw new HttpError(405, 'That method is not allowed.');
    const body = path === DATA && 'snapshot' in content ? dataScript(await content.snapshot()) : files.get(path);
    if (body === undefined) throw new HttpError(404, 'There is no such page.');
    return { status: 200, type: TYPES[extname(path)] ?? 'text/plain', body };
  }

  const server = createServer((request, response) => {
    void route(request)
      .catch((error: unknown) => errorResponse(request, error))
      .then(({ status, type, body }) =>
        response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` }).end(body),
      );
  });
  await listen(server, port);
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    stop() {
      server.close().closeAllConnections();
      if (!('api' in content)) return;
      content.syncer.repeatEvery(null);
      content.api.close();
    },
  };
}

async function answer({ api, syncer }: Live, path: string, input: unknown, target: Target): Promise<string> {
  if (path === 'api/sync' || path === 'sync-interval') api.refuseIfReadOnly();
  if (path === 'api/sync') return JSON.stringify(await syncer.sync());
  if (path.startsWith('api/')) return api.answer(path.slice('api/'.length), input, target);
  if (path === 'sync-interval') syncer.repeatEvery((input as { seconds?: unknown } | null)?.seconds);
  return JSON.stringify({ notices: [], value: syncer.pulse });
}

function targetOf({ url = '' }: IncomingMessage): Target {
  const query = new URLSearchParams(url.split('?')[1]);
  return { expectedBranch: query.get('expectedBranch') ?? undefined, onMain: query.get('onMain') === 'true' };
}

function modeOf(content: Content): Mode {
  if ('snapshot' in content) return 'snapshot';
  return content.api.isReadOnly ? 'read-only' : 'write';
}

function errorResponse({ method }: IncomingMessage, error: unknown): Response {
  const { message, hint } = error instanceof HttpError ? error : toLedgerError(error);
  const status = error instanceof HttpError ? error.status : 500;
  if (method !== 'POST') return { status, type: 'text/plain', body: `${message}\n${hint}\n` };
  return { status, type: JSON_TYPE, body: JSON.stringify({ notices: [], error: { code: 'REFUSED', message, hint } }) };
}

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, '127.0.0.1'), 'listening');
  } catch (error) {
    if (!hasCode(error, 'EADDRINUSE', 'EACCES')) throw error;
    if (port === undefined) {
      await listen(server, 0);
      return;
    }
    const cause = hasCode(error, 'EACCES') ? 'is not open to you' : 'is in use';
    throw invalid(`Port ${port} ${cause}.`, 'Choose another, or take any with --port 0.');
  }
}
