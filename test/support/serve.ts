import { once } from 'node:events';
import { join } from 'node:path';
import { execa } from 'execa';
import { onTestFinished } from 'vitest';
import { ROOT } from './sandbox.js';

/** The address of the sandbox's remote over HTTP on loopback. */
export async function serveOverHttp(sandbox) {
  const server = execa(process.execPath, [join(ROOT, 'test/support/http-remote.mjs'), sandbox.root], {
    env: sandbox.env,
    extendEnv: false,
    reject: false,
  });
  onTestFinished(() => void server.kill());
  const [port] = await once(server.stdout, 'data');
  return `http://127.0.0.1:${Number(port)}/remote.git`;
}
