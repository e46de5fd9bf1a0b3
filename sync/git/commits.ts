import type { Repository } from './repository.js';
import { git, gitText } from './runner.js';

export interface Author {
  name: string;
  email: string;
  /** As git stores it: Unix seconds and a zone, such as `1767225600 +0100`. */
  when: string;
}

export interface Commit {
  oid: string;
  parents: string[];
  author: Author;
  message: string;
  /** With `--left-right --boundary`: `<`, `>` or `-`. */
  mark: string;
}

/** Newest first. The parents are the real ones, also when `paths` leaves commits out. */
export function listCommits(repo: Repository, revisions: readonly string[], paths: readonly string[] = []): Commit[] {
  return revList(repo, ['--topo-order', ...revisions], paths);
}

/** A page of history, newest first. Only one with merges needs sorting, for which git reads the whole history. */
export function listCommitPage(
  repo: Repository,
  tip: string,
  page: { skip: number; count: number; isSorted: boolean },
): Commit[] {
  const order = page.isSorted ? ['--date-order'] : [];
  return revList(repo, [...order, `--skip=${page.skip}`, `--max-count=${page.count}`, tip], []);
}

/** Those of the commits that none of the others has in its history. */
export function independentCommits(repo: Repository, commits: readonly string[]): string[] {
  if (commits.length < 2) return [...commits];
  const kept = gitText(repo, ['merge-base', '--independent', ...commits]).split('\n');
  return commits.filter((commit) => kept.includes(commit));
}

/**
 * Git walks what a range excludes by date, and gives up early. If a clock was wrong, the walk can go round a merge and
 * list commits that `excluded` has too. This takes them out again. Without a merge on the way, git's own list is right.
 */
export function withoutAncestorsOf(repo: Repository, listed: Commit[], excluded: readonly string[]): Commit[] {
  if (excluded.length === 0 || listed.length === 0) return listed;
  const oids = new Set(listed.map(({ oid }) => oid));
  const oldest = listed.filter(({ parents }) => !parents.some((oid) => oids.has(oid))).map(({ oid }) => oid);
  const independent = independentCommits(repo, [...oldest, ...excluded]);
  if (oldest.every((oid) => independent.includes(oid))) return listed;
  const shared = new Set(gitText(repo, ['rev-list', ...excluded, '--']).split('\n'));
  return listed.filter(({ oid }) => !shared.has(oid));
}

/** A range such as `tip ^base`, in a form that git lists rightly whatever the dates are. */
export function exactRange(repo: Repository, range: readonly string[]): readonly string[] {
  const bases = range.filter((word) => word.startsWith('^')).map((word) => word.slice(1));
  const listed = bases.length === 0 ? [] : listCommits(repo, range);
  if (!listed.some(isMerge)) return range;
  const right = new Set(withoutAncestorsOf(repo, listed, bases));
  const parents = new Set([...right].flatMap((commit) => commit.parents));
  const waysOut = listed.filter((commit) => !right.has(commit) && parents.has(commit.oid));
  return [...range, ...waysOut.map(({ oid }) => `^${oid}`)];
}

/** The newest commits that both have. Only after merges in both directions is there more than one. */
export function mergeBases(repo: Repository, first: string, second: string): string[] {
  return gitText(repo, ['merge-base', '--all', first, second], { allow: [1] })
    .split('\n')
    .filter(Boolean);
}

export function isMerge({ parents }: Pick<Commit, 'parents'>): boolean {
  return parents.length > 1;
}

function revList(repo: Repository, revisions: readonly string[], paths: readonly string[]): Commit[] {
  const format = '--format=%x00%m%x00%H%x00%P%x00%an%x00%ae%x00%ad%x00%B%x00';
  const args = ['rev-list', '--encoding=UTF-8', '--date=raw', format, ...revisions, '--stdin'];
  const fields = gitText(repo, args, { input: ['--', ...paths, ''].join('\n') }).split('\0');
  const commits: Commit[] = [];
  for (let index = 1; index + 7 < fields.length; index += 8) {
    const [mark = '', oid = '', parents = '', name = '', email = '', when = '', message = ''] = fields.slice(
      index,
      index + 7,
    );
    commits.push({ mark, oid, parents: parents.split(' ').filter(Boolean), author: { name, email, when }, message });
  }
  return commits;
}

export function isAncestor(repo: Repository, ancestor: string, commit: string): boolean {
  return (
    ancestor === commit || git(repo, ['merge-base', '--is-ancestor', ancestor, commit], { allow: [1] }).status === 0
  );
}

export function identityLine({ name, email, when }: Author): string {
  return `${name} <${email}> ${when || '0 +0000'}`;
}

export function gitTime(date: Date): string {
  const offset = -date.getTimezoneOffset();
  const zone = String(Math.floor(Math.abs(offset) / 60) * 100 + (Math.abs(offset) % 60)).padStart(4, '0');
  return `${Math.floor(date.getTime() / 1000)} ${offset < 0 ? '-' : '+'}${zone}`;
}

export function isoTime(when: string): string {
  return new Date((Number.parseInt(when, 10) || 0) * 1000).toISOString().replace('.000', '');
}
