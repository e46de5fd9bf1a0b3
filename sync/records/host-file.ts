// Vercel ignores `[skip ci]`, and builds every branch that has no file to say otherwise.
import { type Entry, sameEntry } from '../git/objects.js';
import type { Tree } from './tree.js';

export const HOST_PATH = 'vercel.json';
// Every version must write these very bytes, by which ours is told from a team's own.
const HOST_FILE = Buffer.from('{ "git": { "deploymentEnabled": false } }\n');

/** The tree to commit on `parent`. Our file goes along with a change, and never makes a commit by itself. */
export function withHostFile(parent: Tree, tree: Tree): Tree {
  const isChanged = (path: string): boolean => !sameEntry(teamEntry(parent, path), teamEntry(tree, path));
  if (!parent.changedPaths(tree).some(isChanged)) return parent;
  const isTaken = [...tree.entries.keys()].some((path) => path.split('/', 1)[0] === HOST_PATH);
  return isTaken ? tree : tree.with([[HOST_PATH, tree.blobs.add(HOST_FILE)]]);
}

/** The entry at a path, unless it is our file. That is nobody's edit, so merges and guards take it for absent. */
export function teamEntry(tree: Tree, path: string): Entry | undefined {
  const entry = tree.entries.get(path);
  return path === HOST_PATH && entry?.oid === tree.blobs.add(HOST_FILE).oid ? undefined : entry;
}
