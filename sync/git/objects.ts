import { LedgerError } from '../../merge/error.js';
import { hexDigest } from '../../merge/hash.js';
import type { Repository } from './repository.js';
import { git, gitText, MEND_THE_CLONE } from './runner.js';

/** A file in a commit. */
export interface Entry {
  mode: string;
  oid: string;
  size: number;
  /** The content, for as long as git does not have it. */
  unwritten?: Buffer | undefined;
}

export function isRegular(entry: Entry | undefined): entry is Entry {
  return entry?.mode === '100644' || entry?.mode === '100755';
}

export function sameEntry(first: Entry | undefined, second: Entry | undefined): boolean {
  return first?.oid === second?.oid && first?.mode === second?.mode;
}

/** A whole id, of either kind of hash. */
export function isObjectId(text: string): boolean {
  return /^[0-9a-f]{40}(?:[0-9a-f]{24})?$/.test(text);
}

export function objectId(repo: Repository, bytes: Buffer, type = 'blob'): string {
  return hexDigest(repo.hashAlgorithm, `${type} ${bytes.length}\0`, bytes);
}

export function listTree(repo: Repository, commit: string): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  for (const line of gitText(repo, ['ls-tree', '-r', '-l', '-z', '--full-tree', commit]).split('\0').filter(Boolean)) {
    const tab = line.indexOf('\t');
    const [mode = '', , oid = '', size] = line.slice(0, tab).split(/ +/);
    if (size === 'BAD') throw lostObject(oid);
    entries.set(line.slice(tab + 1), { mode, oid, size: Number(size) || 0 });
  }
  return entries;
}

/** Looks up names such as `HEAD:path` with one process. */
export function findBlobs(repo: Repository, names: readonly string[]): (Entry | undefined)[] {
  const lines = gitText(repo, ['cat-file', '--batch-check'], { input: `${names.join('\n')}\n` }).split('\n');
  return lines.map((line) => {
    const [, oid, size] = /^([0-9a-f]+) blob (\d+)$/.exec(line) ?? [];
    return oid === undefined ? undefined : { mode: '100644', oid, size: Number(size) };
  });
}

export function readBlobs(repo: Repository, oids: readonly string[]): Map<string, Buffer> {
  const { stdout } = git(repo, ['cat-file', '--batch'], { input: `${oids.join('\n')}\n` });
  const blobs = new Map<string, Buffer>();
  let offset = 0;
  for (const oid of oids) {
    const start = stdout.indexOf(0x0a, offset) + 1;
    const size = Number(stdout.toString('latin1', offset, start).split(' ')[2]);
    if (Number.isNaN(size)) throw lostObject(oid);
    blobs.set(oid, stdout.subarray(start, start + size));
    offset = start + size + 1;
  }
  return blobs;
}

function lostObject(oid: string): LedgerError {
  return new LedgerError('GIT_FAILED', `This clone is damaged: git has lost the object ${oid}.`, MEND_THE_CLONE);
}

export function hasCommit(repo: Repository, oid: string): boolean {
  return git(repo, ['cat-file', '-e', `${oid}^{commit}`], { allow: [1, 128] }).status === 0;
}
