// The files in which this clone keeps people's text: exports, their earlier versions, backups, notes and caches.
import { join } from 'node:path';
import {
  leavesFolder,
  listFolder,
  readBytes,
  removeFile,
  removeTree,
  replaceFile,
  statOf,
  TEMP_SUFFIX,
} from '../../disk/files.js';
import { gitPathOf } from '../../disk/same-file.js';
import { trackedPaths } from '../../exports/git-versions.js';
import { type Repository, userGitDirs } from '../../git/repository.js';
import { forgetIndex } from '../../store/versions/record-history.js';
import type { Store } from '../../store/store.js';
import type { Redaction } from './redaction.js';
import type { Rewrite } from './rewrite.js';

/** This clone's notes that name commits. They must follow when a purge or a repair gives those new ids. */
export const NOTES_WITH_COMMITS = /(?:^|\/)(?:offered|left-history|dropped-[\w-]+)\.json$/;
// They are compressed or in lower case, and are made again.
const CACHES = ['history1', 'extracts', 'pieces'];
// The settings are left alone: a token may belong there.
const WITH_TEXT =
  /^(?:backups\/|bases\/|earlier\/|bridges\/.*journal|upkeep\/failure)|(?:last-refusal|last-sync|repair-losses|dropped-[\w-]+)\.json$/;

export function findStateFilesWith(repo: Repository, redaction: Redaction): string[] {
  return stateFiles(repo).flatMap(({ name, path }) => {
    const bytes = WITH_TEXT.test(name) ? readBytes(path) : undefined;
    return bytes && redaction.inLines(bytes) !== bytes ? path : [];
  });
}

/** Call it under the clone's lock, once the exports are refreshed, since that adds to their earlier versions. */
export function cleanStateFiles(store: Store, rewrite: Rewrite): void {
  const { repo } = store;
  forgetIndex(store);
  for (const cache of CACHES) removeTree(join(repo.stateDir, cache));
  for (const { name, path } of stateFiles(repo)) {
    if (name.endsWith(TEMP_SUFFIX)) removeFile(path);
    if (WITH_TEXT.test(name)) edit(path, (bytes) => rewrite.redaction.inLines(bytes));
    if (NOTES_WITH_COMMITS.test(name)) edit(path, (bytes) => Buffer.from(rewrite.withNewNames(bytes.toString())));
  }
}

/** A refresh passes over an export with a bad line, and may pass over a tracked one. Returns those that git tracks. */
export function cleanExports({ repo, schema }: Store, redaction: Redaction): string[] {
  const holders = (repo.checkout === undefined ? [] : schema.findExports(repo.checkout)).filter((place) => {
    if (leavesFolder(repo.root, place)) return false;
    const path = join(repo.root, place);
    removeFile(path + TEMP_SUFFIX);
    const bytes = statOf(path)?.isFile() ? readBytes(path) : undefined;
    return bytes !== undefined && redaction.inLines(bytes) !== bytes;
  });
  const tracked = holders.filter((place) => trackedPaths(repo, [gitPathOf(repo.root, place)]).length > 0);
  for (const place of holders)
    if (!tracked.includes(place)) edit(join(repo.root, place), (bytes) => redaction.inLines(bytes));
  return tracked;
}

function edit(path: string, change: (bytes: Buffer) => Buffer): void {
  const bytes = readBytes(path);
  const changed = bytes && change(bytes);
  if (changed && !changed.equals(bytes))
    replaceFile(path, changed, { durable: true, mode: Number(statOf(path)?.mode) & 0o777 });
}

/** `name` is the path in our folder, of which each linked worktree has one more. */
function stateFiles(repo: Repository): { name: string; path: string }[] {
  const under = (folder: string, prefix: string): { name: string; path: string }[] =>
    listFolder(folder).flatMap((entry) => {
      const [name, path] = [prefix + entry, join(folder, entry)];
      return statOf(path)?.isDirectory() ? under(path, `${name}/`) : { name, path };
    });
  return userGitDirs(repo).flatMap((gitDir) => under(join(gitDir, 'specledger'), ''));
}
