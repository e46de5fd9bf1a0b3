// Git does not tell a `pre-push` hook whether the push is forced, so this looks at the command that started the hook.
import { spawnSync } from 'node:child_process';
import { readText } from '../sync/disk/files.js';
import type { Repository } from '../sync/git/repository.js';
import { gitText } from '../sync/git/runner.js';

interface RunningProcess {
  parent: number;
  words: string[];
}

// A hook manager puts a few shells between git and us.
const MAX_ANCESTORS = 10;
const FORCING_WORD = /^(?:\+|--force|--m|-[a-z0-9]*f)/;

/** True also when it can't be told. */
export function mayBeForced(repo: Repository, remote: string | undefined): boolean {
  const words = findPushCommand();
  if (words === undefined || remote === undefined || hasForcingWord(words)) return true;
  const setting = (...args: string[]): string => gitText(repo, ['config', ...args], { allow: [1] });
  return (
    /^\+/m.test(setting('--get-all', `remote.${remote}.push`)) ||
    setting('--type=bool', `remote.${remote}.mirror`) === 'true'
  );
}

export function hasForcingWord(words: readonly string[]): boolean {
  return words.some((word) => FORCING_WORD.test(word));
}

/** The arguments of the nearest git above us, if that is a `git push`. */
function findPushCommand(): string[] | undefined {
  let ancestor = describeProcess(process.ppid);
  for (let depth = 0; ancestor && depth < MAX_ANCESTORS; depth++) {
    const [program = '', ...words] = ancestor.words;
    if (/(?:^|\/)git$/.test(program)) return words.includes('push') ? words : undefined;
    ancestor = describeProcess(ancestor.parent);
  }
  return undefined;
}

function describeProcess(pid: number): RunningProcess | undefined {
  if (process.platform === 'linux') {
    const parent = readText(`/proc/${pid}/status`)?.match(/^PPid:\s*(\d+)/m)?.[1];
    const words = readText(`/proc/${pid}/cmdline`)?.split('\0');
    return parent === undefined || words === undefined ? undefined : { parent: Number(parent), words };
  }
  const listed = spawnSync('ps', ['-ww', '-o', 'ppid=', '-o', 'args=', '-p', String(pid)], { encoding: 'utf8' });
  if (listed.status !== 0) return undefined;
  const [parent, ...words] = listed.stdout.trim().split(/\s+/);
  return { parent: Number(parent), words };
}
