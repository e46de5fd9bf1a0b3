import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { removeTree } from '../../disk/files.js';
import type { GitConfig } from '../config.js';
import { gitPath, type Repository } from '../repository.js';
import { git } from '../runner.js';

/** An empty repository in place of that folder, with the clone's kind of ids. */
export function createScratchRepository(repo: Repository, root: string): Repository {
  removeTree(root);
  mkdirSync(root, { recursive: true });
  const gitDir = join(root, '.git');
  const scratch = { ...repo, root, checkout: root, gitDir, commonDir: gitDir, usesReftable: false };
  git(scratch, ['init', '--quiet', '--template=', `--object-format=${repo.hashAlgorithm}`]);
  return scratch;
}

/** A partial clone would fetch each object that it is asked for and lacks. */
export function withLocalObjects<T>(
  { repo, gitConfig }: { repo: Repository; gitConfig: GitConfig },
  work: (reader: Repository) => T,
): T {
  return gitConfig.isPartialClone ? withoutLazyFetch(repo, work) : work(repo);
}

/** Lends the objects to an empty repository with no remote. */
export function withoutLazyFetch<T>(repo: Repository, work: (reader: Repository) => T, parent = tmpdir()): T {
  const root = mkdtempSync(join(parent, 'sl-objects-'));
  try {
    const reader = createScratchRepository(repo, join(root, 'reader'));
    const alternates = join(reader.gitDir, 'objects', 'info', 'alternates');
    writeFileSync(alternates, `${gitPath(join(repo.commonDir, 'objects'))}\n`);
    return work(reader);
  } finally {
    removeTree(root);
  }
}
