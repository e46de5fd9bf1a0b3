import { fork } from 'node:child_process';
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
  const auth = { enabled: true, jwt_secret: JWT_SECRET, publishable_key: PUBLISHABLE_KEY, secret_key: SECRET_KEY };
  const { ask, end } = startProcess({ api: { max_rows: 3 }, auth });
  const sql = (statements) => ask({ sql: statements });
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
    const reply = await ask({ url: lite.url + incoming.url, request: { method, headers, body } });
    outgoing.writeHead(status ?? reply.status, { 'content-type': 'application/json' }).end(reply.body);
  };
  const server = createServer((incoming, outgoing) => void answer(incoming, outgoing)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  lite.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  async function stop() {
    server.close().closeAllConnections();
    await end();
  }
  return lite;
}

/** Postgres takes so much memory that, in this process, it would slow each start of git. */
function startProcess(options) {
  const child = fork(new URL('lite-process.mjs', import.meta.url), [JSON.stringify(options)], {
    // Optimising its WebAssembly costs more than these few statements gain.
    execArgv: ['--liftoff-only'],
    env: { DO_NOT_TRACK: '1' },
    // It logs each statement that Postgres refuses.
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  const exited = once(child, 'exit');
  let count = 0;
  child.on('message', ({ number, ...reply }) => child.emit(`reply ${number}`, reply));
  const ask = async (question) => {
    const number = ++count;
    child.send({ number, ...question });
    const died = exited.then(([code]) => [{ error: `Supabase ended with ${code}.` }]);
    const [{ value, error }] = await Promise.race([once(child, `reply ${number}`), died]);
    if (error) throw new Error(error);
    return value;
  };
  const end = () => {
    child.disconnect();
    return exited;
  };
  return { ask, end };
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
