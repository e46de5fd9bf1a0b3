import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { SCHEMA_SQL } from '../../../../src/bridges/supabase/schema.js';

export const SECRET_KEY = 'sb_secret_for_tests';
export const PUBLISHABLE_KEY = 'sb_publishable_for_tests';
const JWT_SECRET = 'a-secret-of-at-least-thirty-two-letters';

/** An embedded Supabase on loopback, with the mirror's table. It cuts every page to three rows. */
export async function startLite() {
  process.env.DO_NOT_TRACK = '1';
  const { App } = await import('@supabase/lite');
  const connection = await (await import('@supabase/lite/pglite')).createPgliteConnection();
  const auth = { enabled: true, jwt_secret: JWT_SECRET, publishable_key: PUBLISHABLE_KEY, secret_key: SECRET_KEY };
  const app = new App({ connection, api: { max_rows: 3 }, auth });
  await app.ensureSystemSchema();
  const sql = async (statements) => (await connection.driver.exec(statements)).at(-1).rows;
  for (const role of ['anon', 'authenticated', 'service_role bypassrls'])
    await sql(`do $$ begin create role ${role}; exception when duplicate_object then null; end $$`);
  await sql(SCHEMA_SQL);
  // `onWrite` runs once, before the next write. If it gives a status, the write is made and its reply is replaced.
  const lite = { url: '', writes: 0, onWrite: undefined, sql, stop };
  const answer = async (incoming, outgoing) => {
    const { method, headers } = incoming;
    const body = (await text(incoming)) || undefined;
    let status;
    if (method !== 'GET') {
      const { onWrite } = lite;
      lite.onWrite = undefined;
      lite.writes++;
      status = await onWrite?.();
    }
    const reply = await app.fetch(new Request(lite.url + incoming.url, { method, headers, body }));
    outgoing.writeHead(status ?? reply.status, { 'content-type': 'application/json' }).end(await reply.text());
  };
  const server = createServer((incoming, outgoing) => void answer(incoming, outgoing)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  lite.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  async function stop() {
    server.close().closeAllConnections();
    await connection.close();
  }
  return lite;
}

export function tokenFor(projects) {
  const encode = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');
  const claims = {
    sub: '00000000-0000-4000-8000-000000000001',
    role: 'authenticated',
    aud: 'authenticated',
    exp: Math.floor(Date.now() / 1000) + 3600,
    app_metadata: { memory_projects: projects },
  };
  const signed = `${encode({ alg: 'HS256', typ: 'JWT' })}.${encode(claims)}`;
  return `${signed}.${createHmac('sha256', JWT_SECRET).update(signed).digest('base64url')}`;
}
