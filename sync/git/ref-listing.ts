import type { Repository } from './repository.js';
import { gitText } from './runner.js';

/** Each ref that fits one of the patterns, with its commit. */
export function listRefs(repo: Repository, patterns: readonly string[]): Map<string, string> {
  const lines = gitText(repo, ['for-each-ref', '--format=%(refname) %(objectname)', ...patterns]).split('\n');
  return new Map(lines.filter(Boolean).map((line) => line.split(' ') as [string, string]));
}

/** The patterns for a branch and its data branches, under a prefix such as `refs/heads/`. */
export function familyPatterns(prefix: string, branch: string): string[] {
  return ['', '--*', '--*/**'].map((end) => prefix + branch + end);
}

/** The ledger's branches, what was fetched of them, and our marks and backups. */
export function ledgerRefPatterns(branch: string): string[] {
  return [...familyPatterns('refs/heads/', branch), ...familyPatterns('refs/remotes/**/', branch), 'refs/specledger/'];
}
