import { join } from 'node:path';
import { removeFile, removeIfEmpty, removeTree, renameFile, statOf } from '../../../sync/disk/files.js';
import { readBlock, writeBlock } from '../../../sync/disk/marked-block.js';
import { listRefs } from '../../../sync/git/ref-listing.js';
import { gitDirsOn, updateRefs } from '../../../sync/git/refs.js';
import { type Repository, userGitDirs, WORKTREE_NAME } from '../../../sync/git/repository.js';
import { git, gitText } from '../../../sync/git/runner.js';
import { checkoutIdPath } from '../../project/team/checkout-id.js';
import { nameOf, type Part } from './part.js';

const OUR_REFS = 'refs/specledger';

export function findIgnoreRules(repo: Repository): Part {
  const path = join(repo.commonDir, 'info', 'exclude');
  return {
    found: readBlock(path).length > 0 ? [{ kind: 'ignore-rules', name: nameOf(repo, path) }] : [],
    left: [],
    remove: () => void writeBlock(path, []),
  };
}

/** The remote-tracking branches stay. They are git's, and hold all that was published. */
export function findRefs(repo: Repository, branches: readonly string[]): Part {
  const inUse = branches.filter((branch) => gitDirsOn(repo, `refs/heads/${branch}`).length > 0);
  const free = branches.filter((branch) => !inUse.includes(branch));
  const refs = [...free.map((branch) => `refs/heads/${branch}`), ...listRefs(repo, [`${OUR_REFS}/`]).keys()];
  const hint = 'The branch is checked out. Switch to another, then run `sl uninstall` again.';
  return {
    found: refs.map((name) => ({ kind: 'ref', name })),
    left: inUse.map((name) => ({ name, hint })),
    remove() {
      for (const branch of free.filter((name) => hasSection(repo, `branch.${name}`)))
        git(repo, ['config', '--local', '--remove-section', `branch.${branch}`]);
      const deletions = refs.map((ref) => ({ ref, to: undefined }));
      updateRefs(repo, deletions, 'uninstall');
      for (const folder of [OUR_REFS, `logs/${OUR_REFS}`]) removeTree(join(repo.commonDir, folder));
    },
  };
}

/** Each goes by one rename, since half of a worktree stops the user's git, and half of our state would pass for sound. */
export function findFolders(repo: Repository): Part {
  const worktrees = join(repo.commonDir, 'worktrees');
  const trash = `${repo.stateDir}.removed`;
  const folders = [join(worktrees, WORKTREE_NAME), ...userGitDirs(repo).map((gitDir) => join(gitDir, 'specledger'))];
  const ids = userGitDirs(repo).map((gitDir) => checkoutIdPath({ gitDir }));
  return {
    found: [...folders, trash].filter(statOf).map((folder) => ({ kind: 'folder', name: nameOf(repo, folder) })),
    left: [],
    remove() {
      removeTree(trash);
      for (const folder of folders.filter(statOf)) {
        renameFile(folder, trash);
        removeTree(trash);
      }
      for (const path of ids) removeFile(path);
      removeIfEmpty(worktrees);
    },
  };
}

function hasSection(repo: Repository, section: string): boolean {
  const keys = gitText(repo, ['config', '--local', '--list', '--name-only']).split('\n');
  return keys.some((key) => key.slice(0, key.lastIndexOf('.')) === section);
}
