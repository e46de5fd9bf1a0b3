// How git is started: which program, with which settings and in which environment.
import { LedgerError } from '../../merge/error.js';
import { findProgram, foldersOnPath } from '../disk/processes.js';
import { isInBackground, isTerminal } from '../disk/terminal.js';
import { LONGEST_LOCK_WAIT } from './locks.js';
import { isOwnBareClone, type Repository } from './repository.js';

const CLEARED_VARIABLES =
  /^GIT_(DIR|WORK_TREE|IMPLICIT_WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|PREFIX|INTERNAL_SUPER_PREFIX|NAMESPACE|GRAFT_FILE|SHALLOW_FILE|QUARANTINE_PATH|CONFIG|DIFF_OPTS|\w+_PATHSPECS)$/;
// The events that our git commands raise. A hook that is defined in git's config runs whatever core.hooksPath says.
const HOOK_EVENTS = ['reference-transaction', 'post-index-change', 'post-checkout', 'pre-push'];
// Windows allows 32,767 characters for the whole line.
const MOST_PATH_CHARACTERS = 24_000;

export const GIT_SETTINGS = [
  'core.hooksPath=/dev/null',
  ...HOOK_EVENTS.map((event) => `hook.${event}.enabled=false`),
  'core.fsmonitor=',
  'core.autocrlf=false',
  'core.quotePath=false',
  'core.useReplaceRefs=false',
  'i18n.commitEncoding=UTF-8',
  // An export is flushed to disk, so the commit that it shows must be as well.
  'core.fsync=loose-object,reference',
  // Git's default. Above it a file is never stored or sent as a difference.
  'core.bigFileThreshold=512m',
  'gc.auto=0',
  'maintenance.auto=false',
  `reftable.lockTimeout=${LONGEST_LOCK_WAIT}`,
];

/** Fetch only what is asked for, and do nothing else. */
export const FETCH_FLAGS = [
  '--quiet',
  '--no-tags',
  '--no-prune',
  '--no-recurse-submodules',
  '--no-write-fetch-head',
  '--no-auto-gc',
  '--refmap=',
];

/** Git would unpack a small fetch, and so store a whole copy of a file for each commit that changed it. */
export const FETCH_SETTINGS = ['fetch.unpackLimit=1', 'pack.compression=1'];

/**
 * The system's own search gives up at a looping link on the PATH. And Windows looks in the current folder first, where
 * a repository could have put a git.exe.
 */
export function gitProgram(): string {
  const program = findProgram(process.platform === 'win32' ? 'git.exe' : 'git', foldersOnPath());
  if (program === undefined) throw gitMissing();
  return program;
}

export function gitEnvironment(repo: Repository): NodeJS.ProcessEnv {
  const kept = Object.fromEntries(Object.entries(process.env).filter(([name]) => !CLEARED_VARIABLES.test(name)));
  // Under safe.bareRepository=explicit, git uses a bare repository only if it is named.
  if (isOwnBareClone(repo)) kept.GIT_DIR = repo.gitDir;
  if (!isInBackground() && isTerminal(0) && isTerminal(2)) return kept;
  // ssh asks on /dev/tty, unless it is made to ask a program.
  return {
    SSH_ASKPASS: 'false',
    SSH_ASKPASS_REQUIRE: 'force',
    GCM_INTERACTIVE: 'never',
    ...kept,
    GIT_TERMINAL_PROMPT: '0',
  };
}

/** Whether these paths can be arguments of one command on every system. Each may need quotes and a space. */
export function fitsCommandLine(paths: readonly string[]): boolean {
  return paths.reduce((length, path) => length + path.length + 3, 0) <= MOST_PATH_CHARACTERS;
}

export function gitMissing(): LedgerError {
  return new LedgerError(
    'GIT_MISSING',
    'git was not found on the PATH.',
    'Install git 2.30 or later, then run the command again.',
  );
}
