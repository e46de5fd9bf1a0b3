import { hexDigest } from '../../../merge/hash.js';
import { type Commit, listCommits } from '../../git/commits.js';
import { readPatches } from '../../git/patches.js';
import type { Repository } from '../../git/repository.js';
import { withoutLineEnd } from '../../records/changed-lines.js';

const MAX_COMMITS = 200;

/** Who added a line to a file, also one that is no record. With no line, who last changed the file. It reads lazily. */
export function lineAuthors(repo: Repository, tip: string, path: string): (line?: Buffer) => string | null {
  const latest = (count: number): Commit[] =>
    listCommits(repo, ['--first-parent', `--max-count=${count}`, tip], [path]);
  let authors: Map<string, string> | undefined;
  return (line) => {
    if (!line) return latest(1)[0]?.author.name ?? null;
    if (!authors) {
      authors = new Map();
      const commits = latest(MAX_COMMITS);
      const patches = readPatches(repo, commits, [path]);
      for (const { oid, author } of commits.toReversed()) {
        for (const added of patches.get(oid)?.get(path)?.added ?? []) authors.set(keyOf(added), author.name);
      }
    }
    return authors.get(keyOf(line)) ?? null;
  };
}

function keyOf(line: Buffer): string {
  return hexDigest('sha256', withoutLineEnd(line));
}
