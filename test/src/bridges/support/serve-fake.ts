import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';
import type { FakeReply, FakeRequest } from './fake-tracker.js';

type Handle = (request: FakeRequest) => FakeReply | Promise<FakeReply>;

export interface Served {
  url: string;
  requests: FakeRequest[];
  /** Stands between the client and the fake. With no reply, the connection is cut. */
  intercept?: (request: FakeRequest, handle: Handle) => FakeReply | undefined | Promise<FakeReply | undefined>;
}

/** Serves a fake on loopback until the test ends. */
export async function serveFake(fake: { handle: Handle }): Promise<Served> {
  const served: Served = { url: '', requests: [] };
  const failures: unknown[] = [];
  const handle: Handle = (request) => fake.handle(request);
  const answer = async (incoming, outgoing) => {
    try {
      const body = await text(incoming);
      const request = {
        method: incoming.method ?? 'GET',
        url: new URL(incoming.url ?? '/', served.url),
        headers: incoming.headers as FakeRequest['headers'],
        body: body === '' ? undefined : JSON.parse(body),
      };
      served.requests.push(request);
      const reply = await (served.intercept ? served.intercept(request, handle) : handle(request));
      if (!reply) {
        outgoing.destroy();
        return;
      }
      outgoing.writeHead(reply.status, { 'content-type': 'application/json', ...reply.headers });
      outgoing.end(reply.body === undefined ? undefined : JSON.stringify(reply.body));
    } catch (error) {
      failures.push(error);
      outgoing.writeHead(418).end(String(error));
    }
  };
  const server = createServer((incoming, outgoing) => void answer(incoming, outgoing)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  served.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  onTestFinished(() => {
    server.close().closeAllConnections();
    expect(failures).toEqual([]);
  });
  return served;
}
