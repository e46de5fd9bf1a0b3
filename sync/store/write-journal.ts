// The writes that were made from this checkout, for `sl undo`. Commits alone can't tell: a sync gives them new ids, and
// drops or joins some. The journal holds nobody's text, so a purge has nothing to clean here.
import { dirname, join } from 'node:path';
import { makeFolder } from '../disk/sharing.js';
import { readText, replaceFile, statOf, writeFile } from '../disk/files.js';
import { currentDataBranch } from './data-branches.js';
import { onlyWarn } from './only-warn.js';
import type { Store, WriteName } from './store.js';

/** Its id is that of the commit's `Write` trailer. */
export interface NotedWrite extends WriteName {
  at: Date;
  /** It was offered to the remote, as a claim is. If the remote took another, it has no commit. */
  isConditional: boolean;
}

const MAX_BYTES = 256 * 1024;
const WRITE = /^(\w+) (\d+) (local|conditional) (\S+) (\S+) (\S+)$/gm;
const UNDONE = /^(\w+) undone$/gm;

/** It is no secret, and loading a source of secure random numbers would slow each write. */
export function newWriteId(): string {
  return Math.floor(Math.random() * 2 ** 53)
    .toString(36)
    .padStart(11, '0');
}

export function noteWrite(store: Store, id: string, kind: 'local' | 'conditional' = 'local'): void {
  onlyWarn(store, '`sl undo` will not know of this write.', () =>
    append(store, [id, Date.now(), kind, encodeURIComponent(store.dataBranch), ...writerOf(store)].join(' ')),
  );
  store.options.onWrite?.({ id, branch: store.dataBranch });
}

export function noteUndone(store: Store, id: string): void {
  onlyWarn(store, 'The write is undone, but the next `sl undo` will try it again.', () =>
    append(store, `${id} undone`),
  );
}

/** Those that are not undone, newest first. With no `ids`, the actor's from the checkout's present data branch. */
export function writesToUndo(store: Store, ids?: readonly string[]): NotedWrite[] {
  const text = readText(pathOf(store)) ?? '';
  const undone = new Set([...text.matchAll(UNDONE)].map(([, id]) => id));
  const writer = writerOf(store).join(' ');
  return [...text.matchAll(WRITE)].toReversed().flatMap(([, id = '', at, kind, branch = '', ...by]) => {
    if (undone.has(id) || (ids ? !ids.includes(id) : by.join(' ') !== writer)) return [];
    return { id, at: new Date(Number(at)), branch: decodeURIComponent(branch), isConditional: kind === 'conditional' };
  });
}

function writerOf(store: Store): string[] {
  const actor = Buffer.from(store.identity.actor().toLowerCase()).toString('base64url');
  return [encodeURIComponent(currentDataBranch(store)), `@${actor}`];
}

/** Each entry starts its own line, so one that a kill cut short spoils no other. */
function append(store: Store, entry: string): void {
  const path = pathOf(store);
  const size = statOf(path)?.size;
  if (size === undefined) makeFolder(dirname(path));
  else if (size > MAX_BYTES) replaceFile(path, (readText(path) ?? '').slice(-MAX_BYTES / 2).replace(/^.*/, ''));
  writeFile(path, `\n${entry}`, { flag: 'a' });
}

function pathOf({ repo }: Store): string {
  return join(repo.gitDir, 'specledger', 'writes');
}
