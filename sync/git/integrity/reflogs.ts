// `git reflog` passes over an entry whose commit is gone, and `git fsck` and `git gc` then trip on it.
import { join } from 'node:path';
import { readText } from '../../disk/files.js';
import { isObjectId } from '../objects.js';
import type { Repository } from '../repository.js';
import { git, gitText } from '../runner.js';

export interface Reflog {
  /** The git folder that holds it. Each checkout has one for `HEAD`. */
  gitDir: string;
  ref: string;
  /** Newest first, so that a position is the n of `ref@{n}`. */
  entries: ReflogEntry[];
}

export interface ReflogEntry {
  from: string | undefined;
  to: string | undefined;
  /** As in a commit: the name, the address and the time. */
  identity?: string | undefined;
  message?: string | undefined;
}

const ENTRIES_AT_ONCE = 200;

export function readReflog(repo: Repository, ref: string, gitDir = repo.commonDir): Reflog {
  if (repo.usesReftable) return { gitDir, ref, entries: askGit(repo, gitDir, ref) };
  const lines = (readText(join(gitDir, 'logs', ref)) ?? '').matchAll(/^(\w{40,}) (\w{40,}) ([^\t\n]+)\t?([^\n]*)\n/gm);
  const entries = [...lines].map(([, from, to, identity, message]) => ({
    from: unlessZero(from),
    to: unlessZero(to),
    identity,
    message,
  }));
  return { gitDir, ref, entries: entries.toReversed() };
}

export function commitsIn({ entries }: Reflog): string[] {
  return entries.flatMap(({ from, to }) => [from ?? [], to ?? []].flat());
}

/** Leaves no entry that names one of these commits. */
export function dropEntries(repo: Repository, log: Reflog, commits: ReadonlySet<string>): void {
  if (!commitsIn(log).some((oid) => commits.has(oid))) return;
  const reflog = [`--git-dir=${log.gitDir}`, 'reflog'];
  // With reftable, `--rewrite` leaves the first entry that stays as it was, with the commit that it came from.
  const first = log.entries.findLastIndex(({ to = '' }) => !commits.has(to));
  const goes = ({ from = '', to = '' }: ReflogEntry, n: number): boolean =>
    commits.has(to) || (repo.usesReftable && n === first && commits.has(from));
  // Oldest first, since a deletion renumbers the older ones.
  const names = log.entries.flatMap((entry, n) => (goes(entry, n) ? `${log.ref}@{${n}}` : [])).toReversed();
  for (let start = 0; start < names.length; start += ENTRIES_AT_ONCE)
    git(repo, [...reflog, 'delete', '--rewrite', ...names.slice(start, start + ENTRIES_AT_ONCE)]);
  if (names.length === 0)
    git(repo, [...reflog, 'expire', '--rewrite', '--expire=never', '--expire-unreachable=never', log.ref]);
}

/** Only `rev-parse` names a commit that is gone. It fails at the end of the log. */
function askGit(repo: Repository, gitDir: string, ref: string): ReflogEntry[] {
  const oids: string[] = [];
  for (let start = 0; oids.length === start; start += ENTRIES_AT_ONCE) {
    const names = Array.from({ length: ENTRIES_AT_ONCE }, (_, n) => `${ref}@{${start + n}}`);
    const listing = gitText(repo, [`--git-dir=${gitDir}`, 'rev-parse', ...names], { allow: [128] });
    oids.push(...listing.split('\n').filter(isObjectId));
  }
  return oids.map((to, n) => ({ from: unlessZero(oids[n + 1]), to: unlessZero(to) }));
}

function unlessZero(oid = ''): string | undefined {
  return /[^0]/.test(oid) ? oid : undefined;
}
