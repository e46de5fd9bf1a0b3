import { createHash } from 'node:crypto';

let calls = 0;

/** Letters and digits. Credentials are put together when the tests run, so that no scanner takes them for a leak. */
export function noise(length) {
  const letters = createHash('shake256', { outputLength: 2 * length }).update(String(++calls));
  return letters.digest('base64').replace(/\W/g, '').slice(0, length);
}

export const TOKEN = `ghp_${noise(36)}`;

/** Where a clone or a remote has the text: files, and objects that git stores or, with `reachable`, that it can reach. */
export function holders(place, text, { reachable = false } = {}) {
  const files = place.run('grep', ['-rlF', '--', text, '.'], { exit: 'any' }).stdout.split('\n').filter(Boolean);
  const objects = place.git(
    reachable ? 'log --all --reflog -m -p --format=%B' : 'cat-file --batch-all-objects --batch',
  );
  return objects.includes(text) ? [...files, 'objects'] : files;
}
