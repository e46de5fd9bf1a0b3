import { createHash } from 'node:crypto';

let calls = 0;

/** Letters and digits. Credentials are put together when the tests run, so that no scanner takes them for a leak. */
export function noise(length) {
  const letters = createHash('shake256', { outputLength: 2 * length }).update(String(++calls));
  return letters.digest('base64').replace(/\W/g, '').slice(0, length);
}

export const TOKEN = `ghp_${noise(36)}`;
