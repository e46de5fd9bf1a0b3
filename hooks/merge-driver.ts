import { join } from 'node:path';
import { readBlock, writeBlock } from '../sync/disk/marked-block.js';
import type { Repository } from '../sync/git/repository.js';
import { git, gitText } from '../sync/git/runner.js';
import { quote } from './script.js';
import type { Program } from './types.js';

const DRIVER = 'specledger';

/** Lets `git merge` combine exports that code branches still track. It touches no tracked file. */
export function installMergeDriver(repo: Repository, program: Program, patterns: readonly string[]): void {
  if (!hasMergeDriver(repo, program))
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

export function hasMergeDriver(repo: Repository, program: Program): boolean {
  return readBlock(attributesPath(repo)).length > 0 && configuredDriver(repo) === driverCommand(program);
}

function configuredDriver(repo: Repository): string {
  return gitText(repo, ['config', '--local', `merge.${DRIVER}.driver`], { allow: [1] });
}

/**
 * If the program is gone or fails, git's own line merge takes over. Otherwise git would leave our side alone in the
 * file, with no markers, and `git add` would drop theirs. Exit 3 is a finished merge with a waiting conflict.
 */
function driverCommand({ node, script }: Program): string {
  const [nodeWord, scriptWord] = [node, script].map((path) => quote(path).replaceAll('%', '%%'));
  return [
    'status=1',
    `if [ -x ${nodeWord} ] && [ -f ${scriptWord} ]; then ${nodeWord} ${scriptWord} merge-file %O %A %B --path %P --output %A.merged; status=$?; fi`,
    'if [ -f %A.merged ] && { [ $status -eq 0 ] || [ $status -eq 3 ]; }; then mv -f %A.merged %A && exit $status; fi',
    'rm -f %A.merged',
    'git merge-file -L ours -L base -L theirs %A %O %B',
  ].join('; ');
}

function attributesPath(repo: Repository): string {
  return join(repo.commonDir, 'info', 'attributes');
}
