import { type Author, identityLine } from './commits.js';
import type { Entry } from './objects.js';
import type { Repository } from './repository.js';
import { gitText } from './runner.js';

export interface NewCommit {
  author: Author;
  committer: Author;
  message: string;
  /** Against the commit before. `undefined` deletes. */
  files: ReadonlyMap<string, Entry | undefined>;
  /** The parents after the first. */
  merges?: readonly string[] | undefined;
}

const MOST_FILES_UNPACKED = 10;
const SCRATCH_REF = 'refs/specledger/scratch';

/** Writes a chain of commits with one process, with no filter or line-end conversion. It moves no ref. */
export function importCommits(repo: Repository, parent: string | undefined, commits: readonly NewCommit[]): string[] {
  const isSmall = commits.length === 1 && (commits[0]?.files.size ?? 0) <= MOST_FILES_UNPACKED;
  const parts: (string | Buffer)[] = [];
  const data = (bytes: Buffer): number => parts.push(`data ${bytes.length}\n`, bytes, '\n');
  for (const [index, { author, committer, message, files, merges = [] }] of commits.entries()) {
    parts.push(
      `commit ${SCRATCH_REF}\nmark :${index + 1}\nauthor ${identityLine(author)}\ncommitter ${identityLine(committer)}\n`,
    );
    data(Buffer.from(message));
    if (index === 0 && parent !== undefined) parts.push(`from ${parent}\n`);
    for (const other of merges) parts.push(`merge ${other}\n`);
    for (const [path, entry] of files) if (!entry) parts.push(`D ${quote(path)}\n`);
    for (const [path, entry] of files) {
      if (!entry) continue;
      const { mode, oid, unwritten } = entry;
      parts.push(`M ${mode} ${unwritten ? 'inline' : oid} ${quote(path)}\n`);
      if (unwritten) data(unwritten);
    }
    parts.push(`\nget-mark :${index + 1}\n`);
  }
  parts.push(`reset ${SCRATCH_REF}\n\ndone\n`);
  const input = Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part)));
  // Git unpacks a small pack at once, so that one needs neither compressing nor flushing.
  const packing = isSmall
    ? ['fastimport.unpackLimit=1000', 'pack.compression=0', 'core.fsync=-pack,loose-object']
    : ['pack.compression=1'];
  const config = [...packing, 'core.looseCompression=1', 'core.ignoreCase=false'];
  const args = ['fast-import', '--quiet', '--done', '--date-format=raw-permissive'];
  return gitText(repo, args, { input, config }).split('\n');
}

/** Makes the same chain again with signatures, which fast-import can't add. */
export function signCommits(
  repo: Repository,
  parent: string | undefined,
  commits: readonly NewCommit[],
  unsigned: readonly string[],
): string[] {
  let previous = parent;
  return commits.map(({ author, committer, message, merges = [] }, index) => {
    const env = { ...identityVariables('AUTHOR', author), ...identityVariables('COMMITTER', committer) };
    const parents = [...(previous === undefined ? [] : [previous]), ...merges].flatMap((oid) => ['-p', oid]);
    previous = gitText(repo, ['commit-tree', '-S', ...parents, `${unsigned[index]}^{tree}`], { input: message, env });
    return previous;
  });
}

function identityVariables(role: string, { name, email, when }: Author): Record<string, string> {
  return { [`GIT_${role}_NAME`]: name, [`GIT_${role}_EMAIL`]: email, [`GIT_${role}_DATE`]: `@${when}` };
}

function quote(path: string): string {
  return `"${path.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
}
