import type { Repository } from './repository.js';
import { gitText } from './runner.js';

/** Each ref that fits one of the patterns, with its commit, in the order of their names. */
export function listRefs(
  repo: Repository,
  patterns: readonly string[],
  env?: Record<string, string>,
): Map<string, string> {
  return parseRefs(gitText(repo, ['for-each-ref', '--format=%(objectname)%09%(refname)', ...patterns], { env }));
}

/** Reads lines of a commit, a tab and a ref, as `git ls-remote` prints them. */
export function parseRefs(listing: string): Map<string, string> {
  return new Map([...listing.matchAll(/^(\w+)\t(.+)$/gm)].map(([, commit = '', ref = '']) => [ref, commit]));
}

/** The patterns for a branch and its data branches, under a prefix such as `refs/heads/`. */
export function familyPatterns(prefix: string, branch: string): string[] {
  return ['', '--*', '--*/**'].map((end) => prefix + branch + end);
}

/** The ledger's branches, what was fetched of them, and our marks and backups. */
export function ledgerRefPatterns(branch: string): string[] {
  return [...familyPatterns('refs/heads/', branch), ...familyPatterns('refs/remotes/**/', branch), 'refs/specledger/'];
}
