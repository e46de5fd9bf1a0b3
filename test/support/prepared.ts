// Sandboxes that are filled once in a run of the tests, and then copied.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { signatureOf, statOf } from '../../sync/disk/files.js';

const STATE_WITH_SIGNATURES = /\/specledger\/(?:exports|worktree)\.json$/;
const SIGNATURE = /\d+:\d+:\d+:\d+/g;

/** Fills a new sandbox as `make` would. The first test to ask for `key` runs `make`, and saves the result. */
export function prepare({ root, home }, key, make) {
  const saved = join(inject('preparedFolder'), createHash('sha256').update(JSON.stringify(key)).digest('hex'));
  if (fs.existsSync(saved)) {
    restore(home, JSON.parse(fs.readFileSync(saved, 'utf8')));
    return;
  }
  make();
  if (fs.readdirSync(root).some((name) => isUpkeepDue(home.at(name)))) return;
  // Another worker may be saving the same.
  fs.writeFileSync(`${saved}.${process.pid}`, JSON.stringify({ root, entries: entriesIn(root, Date.now()) }));
  fs.renameSync(`${saved}.${process.pid}`, saved);
}

/** While it is, a process in the background changes the clone's files. */
export function isUpkeepDue(place) {
  const folder = '.git/specledger/upkeep';
  return place.has(folder) && fs.readdirSync(place.path(folder)).some((name) => name.startsWith('due-'));
}

/** Git's sample hooks are a third of a small repository's files. */
export const isWorthCopying = (path) => !path.endsWith('.sample');

function entriesIn(folder, now) {
  return fs
    .readdirSync(folder)
    .filter(isWorthCopying)
    .flatMap((name) => {
      const path = join(folder, name);
      const stat = statOf(path);
      const entry = { path, mode: Number(stat.mode), age: now - Number(stat.mtimeMs), signature: signatureOf(stat) };
      if (stat.isDirectory()) return [entry, ...entriesIn(path, now)];
      return { ...entry, content: fs.readFileSync(path, 'latin1') };
    });
}

/** Git and the program know files by their times and inodes. Unless they learn the copies', they take them for edited. */
function restore(home, { root, entries }) {
  const now = Date.now();
  const placeOf = (text) => text.replaceAll(root, home.dir);
  const write = ({ path, mode, age }, content) => {
    fs.writeFileSync(placeOf(path), content, { encoding: 'latin1', mode });
    fs.utimesSync(placeOf(path), (now - age) / 1000, (now - age) / 1000);
  };
  for (const entry of entries) {
    if (entry.content === undefined) fs.mkdirSync(placeOf(entry.path), { mode: entry.mode });
    else write(entry, placeOf(entry.content));
  }
  for (const { path } of entries.filter((entry) => entry.path.endsWith('/.git/index')))
    home.git(['-C', placeOf(join(path, '../..')), 'update-index', '-q', '--refresh']);
  const paths = new Map(entries.map(({ signature, path }) => [signature, placeOf(path)]));
  const renewed = (signature) => (paths.has(signature) ? signatureOf(statOf(paths.get(signature))) : signature);
  for (const entry of entries.filter(({ path }) => STATE_WITH_SIGNATURES.test(path)))
    write(entry, entry.content.replace(SIGNATURE, renewed));
}
