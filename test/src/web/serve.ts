import { once } from 'node:events';
import { expect } from 'vitest';

export async function serve(place, flags = '', env = {}) {
  const server = place.start(`web --port 0 --no-open --json ${flags}`, env);
  const failed = server.then(({ all }) => `The server ended: ${all}`);
  const line = await Promise.race([once(server.stdout, 'data'), failed]);
  if (typeof line === 'string') throw new Error(line);
  const { url, error } = JSON.parse(String(line));
  expect(error).toBeUndefined();
  return { url, server };
}
