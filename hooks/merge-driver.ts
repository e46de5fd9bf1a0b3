import { join } from 'node:path';
import { readBlock, writeBlock } from '../sync/disk/marked-block.js';
import type { Repository } from '../sync/git/repository.js';
import { git, gitText } from '../sync/git/runner.js';
import { quote } from './script.js';
import type { Program } from './types.js';

const DRIVER = 'specledger';

/** Lets `git merge` combine exports that code branches still track. It touches no tracked file. */
export function installMergeDriver(repo: Repository, program: Program, patterns: readonly string[]): void {
  if (configuredDriver(repo) !== driverCommand(program))
    git(repo, ['config', '--local', `merge.${DRIVER}.driver`, driverCommand(program)]);
  writeBlock(
    attributesPath(repo),
    patterns.map((pattern) => `${/[\s"]/.test(pattern) ? JSON.stringify(pattern) : pattern} merge=${DRIVER}`),
  );
}

export function removeMergeDriver(repo: Repository): void {
  writeBlock(attributesPath(repo), []);
  if (configuredDriver(repo) !== '') git(repo, ['config', '--local', '--remove-section', `merge.${DRIVER}`]);
}

/** One that an earlier version of this installation wrote still works. */
export function hasMergeDriver(repo: Repository, program: Program): boolean {
  if (readBlock(attributesPath(repo)).length === 0) return false;
  const command = configuredDriver(repo);
  return wordsOf(program).every((word) => command.includes(word));
}

export function hasAnyMergeDriver(repo: Repository): boolean {
  return readBlock(attributesPath(repo)).length > 0 || configuredDriver(repo) !== '';
}

function configuredDriver(repo: Repository): string {
  return gitText(repo, ['config', '--local', `merge.${DRIVER}.driver`], { allow: [1] });
}

/**
 * If the program is gone or fails, git's own line merge takes over. Otherwise git would leave our side alone in the
 * file, with no markers, and `git add` would drop theirs. Exit 3 is a finished merge with a waiting conflict.
 */
function driverCommand(program: Program): string {
  const [nodeWord, scriptWord] = wordsOf(program);
  return [
    'status=1',
    `node=${nodeWord}`,
    '[ -x "$node" ] || node=$(command -v node)',
    `if [ -n "$node" ] && [ -f ${scriptWord} ]; then "$node" ${scriptWord} merge-file %O %A %B --path %P --output %A.merged; status=$?`,
    `else echo "specledger-sync is gone, so git merges by lines. Reinstall it and run 'sl hooks install'." >&2; fi`,
    'if [ -f %A.merged ] && { [ $status -eq 0 ] || [ $status -eq 3 ]; }; then mv -f %A.merged %A && exit $status; fi',
    'rm -f %A.merged',
    'git merge-file -L ours -L base -L theirs %A %O %B',
  ].join('; ');
}

function wordsOf({ node, script }: Program): string[] {
  return [node, script].map((path) => quote(path).replaceAll('%', '%%'));
}

function attributesPath(repo: Repository): string {
  return join(repo.commonDir, 'info', 'attributes');
}
