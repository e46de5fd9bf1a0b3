import type { NewCommit } from '../fast-import.js';
import { type Entry, objectId } from '../objects.js';
import type { Repository } from '../repository.js';
import { identityLine } from '../commits.js';
import { mayAccessDirectly } from './access.js';
import { type GitObject, readLooseObject, writeLooseObject } from './loose-object.js';

/** A commit to build on, with its files. */
export interface Parent {
  commit: string;
  entries: ReadonlyMap<string, Entry>;
}

/** A tree's entries by name. Names are Latin-1, which keeps any bytes as they are and sorts as git does. */
type Items = Map<string, { mode: string; oid: string }>;
type Files = ReadonlyMap<string, Entry | undefined>;

interface Work {
  repo: Repository;
  parent: Parent;
  /** Each comes after those that it names. */
  objects: GitObject[];
}

const FOLDER = '40000';
// Each object is flushed by itself. For more than this, one pack is quicker.
const MOST_FILES = 10;

/** Writes the commit as loose objects. Gives `undefined` if it is large, or what it builds on is in a pack. */
export function writeCommitDirectly(repo: Repository, parent: Parent, commit: NewCommit): string | undefined {
  const { author, committer, message, files, merges = [] } = commit;
  if (files.size > MOST_FILES || !mayAccessDirectly(repo)) return undefined;
  const root = /^tree (\w+)\n/.exec(readLooseObject(repo, 'commit', parent.commit)?.toString() ?? '')?.[1];
  const work: Work = { repo, parent, objects: [] };
  const items = root === undefined ? undefined : editFolder(work, '', root, files);
  if (!items) return undefined;
  const headers = [
    `tree ${addObject(work, 'tree', encodeTree(items))}`,
    ...[parent.commit, ...merges].map((oid) => `parent ${oid}`),
    `author ${identityLine(author)}`,
    `committer ${identityLine(committer)}`,
  ];
  const oid = addObject(work, 'commit', Buffer.from(`${headers.join('\n')}\n\n${message}`));
  for (const object of work.objects) writeLooseObject(repo, object);
  return oid;
}

/** `files` are named from this folder on. As in git, a folder goes with its last file. */
function editFolder(work: Work, folder: string, oid: string | undefined, files: Files): Items | undefined {
  const items = oid === undefined ? (new Map() as Items) : readFolder(work, folder, oid);
  if (!items) return undefined;
  const inner = new Map<string, Map<string, Entry | undefined>>();
  for (const [path, entry] of files) {
    const [name = path, ...rest] = path.split('/');
    if (rest.length > 0) inner.set(name, (inner.get(name) ?? new Map()).set(rest.join('/'), entry));
    else if (entry) items.set(latin1(name), entry);
    else items.delete(latin1(name));
    if (rest.length === 0 && entry?.unwritten)
      work.objects.push({ type: 'blob', oid: entry.oid, bytes: entry.unwritten, path: folder + name });
  }
  for (const [name, innerFiles] of inner) {
    // A file has taken the folder's place, and these are the deletions of what was in it.
    if (files.get(name)) continue;
    const item = items.get(latin1(name));
    const edited = editFolder(work, `${folder}${name}/`, item?.mode === FOLDER ? item.oid : undefined, innerFiles);
    if (!edited) return undefined;
    if (edited.size === 0) items.delete(latin1(name));
    else items.set(latin1(name), { mode: FOLDER, oid: addObject(work, 'tree', encodeTree(edited)) });
  }
  return items;
}

/** A folder that has not changed for long is in a pack. Its files tell what it holds, and its id shows if that is all. */
function readFolder({ repo, parent }: Work, folder: string, oid: string): Items | undefined {
  const bytes = readLooseObject(repo, 'tree', oid);
  if (bytes) return decodeTree(bytes, oid.length / 2);
  const files = [...parent.entries].filter(([path]) => path.startsWith(folder));
  const items: Items = new Map(files.map(([path, entry]) => [latin1(path.slice(folder.length)), entry]));
  return objectId(repo, encodeTree(items), 'tree') === oid ? items : undefined;
}

function decodeTree(bytes: Buffer, oidLength: number): Items | undefined {
  const items: Items = new Map();
  for (let start = 0; start < bytes.length;) {
    const [space, end] = [bytes.indexOf(0x20, start), bytes.indexOf(0, start) + 1];
    const name = bytes.toString('latin1', space + 1, end - 1);
    const mode = bytes.toString('latin1', start, space);
    // What a stranger pushed may be no sound tree.
    if (space < 0 || end <= space || !/^[1-7][0-7]+$/.test(mode) || items.has(name)) return undefined;
    items.set(name, { mode, oid: bytes.toString('hex', end, end + oidLength) });
    start = end + oidLength;
  }
  return items;
}

function encodeTree(items: Items): Buffer {
  const keyed = [...items].map(([name, item]) => ({ key: item.mode === FOLDER ? `${name}/` : name, name, ...item }));
  const sorted = keyed.toSorted((first, second) => (first.key < second.key ? -1 : 1));
  const bytes = Buffer.alloc(
    sorted.reduce((sum, { mode, name, oid }) => sum + mode.length + name.length + 2 + oid.length / 2, 0),
  );
  let offset = 0;
  for (const { mode, name, oid } of sorted) {
    offset += bytes.write(`${mode} ${name}\0`, offset, 'latin1');
    offset += bytes.write(oid, offset, 'hex');
  }
  return bytes;
}

function addObject({ repo, objects }: Work, type: GitObject['type'], bytes: Buffer): string {
  const oid = objectId(repo, bytes, type);
  objects.push({ type, oid, bytes });
  return oid;
}

function latin1(name: string): string {
  return Buffer.from(name).toString('latin1');
}
