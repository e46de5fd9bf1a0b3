import { forEachLine } from '../../merge/codec/decode.js';
import type { Commit } from './commits.js';
import { fitsCommandLine } from './invocation.js';
import type { Entry } from './objects.js';
import type { Repository } from './repository.js';
import { git } from './runner.js';

export type CommitRef = Pick<Commit, 'oid' | 'parents'>;

/** The changed lines of each file, by path. */
export type Patch = Map<string, { removed: Buffer[]; added: Buffer[] }>;

const [PLUS, MINUS, AT] = Buffer.from('+-@');

/** What each commit changed against its first parent, with one process for all of them. */
export function readPatches(
  repo: Repository,
  commits: readonly CommitRef[],
  paths: readonly string[] = [],
): Map<string, Patch> {
  const patches = new Map<string, Patch>(commits.map(({ oid }) => [oid, new Map()]));
  const wanted = new Set(paths);
  // Paths that would overflow a command line are filtered afterwards instead.
  const flags = ['-p', '-U0', '--text', '--no-prefix', '--', ...(fitsCommandLine(paths) ? paths : [])];
  let patch: Patch | undefined;
  let lines = { removed: [] as Buffer[], added: [] as Buffer[] };
  let isInHunk = false;
  forEachLine(diffTree(repo, commits, flags), (line) => {
    if (line[0] === AT) isInHunk = true;
    else if (isInHunk && (line[0] === PLUS || line[0] === MINUS))
      lines[line[0] === PLUS ? 'added' : 'removed'].push(line.subarray(1));
    else {
      const header = line.toString();
      if (header.startsWith('\\')) return;
      isInHunk = false;
      patch = patches.get(header) ?? patch;
      const path = /^(?:---|\+\+\+) (?!\/dev\/null)([^\t]+)/.exec(header)?.[1];
      if (path === undefined) return;
      lines = patch?.get(path) ?? { removed: [], added: [] };
      if (wanted.size === 0 || wanted.has(path)) patch?.set(path, lines);
    }
  });
  return patches;
}

/** By path. `undefined` marks the side on which there is no such file. */
export type ChangedEntries = Map<string, Record<'before' | 'after', Omit<Entry, 'size'> | undefined>>;

/** For each commit, the files that it changed against its first parent. */
export function readChangedEntries(repo: Repository, commits: readonly CommitRef[]): Map<string, ChangedEntries> {
  const result = new Map(commits.map(({ oid }): [string, ChangedEntries] => [oid, new Map()]));
  const fields = diffTree(repo, commits, ['--raw', '-z', '--no-abbrev']).toString().split('\0').values();
  const entry = (mode = '', oid = ''): Omit<Entry, 'size'> | undefined =>
    mode === '000000' ? undefined : { mode, oid };
  let commit = '';
  for (const field of fields) {
    if (field.startsWith(':')) {
      const [oldMode, mode, oldOid, oid] = field.slice(1).split(' ');
      result.get(commit)?.set(String(fields.next().value), { before: entry(oldMode, oldOid), after: entry(mode, oid) });
    } else commit = field;
  }
  return result;
}

function diffTree(repo: Repository, commits: readonly CommitRef[], flags: string[]): Buffer {
  if (commits.length === 0) return Buffer.alloc(0);
  const input = commits.map(({ oid, parents }) => `${[oid, ...parents.slice(0, 1)].join(' ')}\n`).join('');
  return git(repo, ['diff-tree', '--stdin', '-r', '--root', '--no-renames', '--ignore-submodules=none', ...flags], {
    input,
  }).stdout;
}
