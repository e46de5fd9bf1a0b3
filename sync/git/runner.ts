import { spawn, spawnSync } from 'node:child_process';
import { hasCode, LedgerError } from '../../merge/error.js';
import { isTerminal } from '../disk/terminal.js';
import { killTree } from './kill-tree.js';
import type { Repository } from './repository.js';

export interface GitResult {
  /** `null` when git was stopped. */
  status: number | null;
  stdout: Buffer;
  stderr: string;
}

interface GitOptions {
  input?: Buffer | string;
  /** Exit codes that are answers, not failures. */
  allow?: readonly number[];
  env?: Record<string, string>;
  config?: readonly string[];
}

export interface Deadline {
  /** In `Date.now()` time. */
  at: number;
  signal?: AbortSignal | undefined;
}

const LOCAL_TIME_LIMIT = 300_000;
const CLEARED_VARIABLES =
  /^GIT_(DIR|WORK_TREE|IMPLICIT_WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|PREFIX|INTERNAL_SUPER_PREFIX|NAMESPACE|GRAFT_FILE|SHALLOW_FILE|QUARANTINE_PATH|CONFIG|DIFF_OPTS|\w+_PATHSPECS)$/;
const CONFIG = [
  'core.hooksPath=/dev/null',
  'core.fsmonitor=',
  'core.autocrlf=false',
  'core.quotePath=false',
  'core.useReplaceRefs=false',
  'i18n.commitEncoding=UTF-8',
  // An export is flushed to disk, so the commit that it shows must be as well.
  'core.fsync=loose-object,reference',
  'gc.auto=0',
  'maintenance.auto=false',
];

/** Runs a local git command. They take milliseconds, and running them in line keeps a locked section in one piece. */
export function git(repo: Repository, args: readonly string[], options: GitOptions = {}): GitResult {
  const { status, stdout, stderr, error } = spawnSync('git', withConfig(args, options.config), {
    cwd: repo.root,
    env: { ...environment(), GIT_LITERAL_PATHSPECS: '1', ...options.env },
    input: options.input ?? '',
    maxBuffer: Infinity,
    timeout: LOCAL_TIME_LIMIT,
  });
  // A git that fails early closes its input, and its own words say more than the broken pipe does.
  if (error && !hasCode(error, 'EPIPE', 'ETIMEDOUT')) throw startError(error);
  const result = { status, stdout, stderr: tidy(stderr) };
  if (status === 0 || (status !== null && options.allow?.includes(status))) return result;
  throw gitFailure(args, result);
}

export function gitText(repo: Repository, args: readonly string[], options?: GitOptions): string {
  return git(repo, args, options).stdout.toString().replace(/\n$/, '');
}

/** For upkeep that nothing waits for, and that is simply tried again later if it fails. */
export function gitInBackground(repo: Repository, args: readonly string[], input: string): void {
  const child = spawn('git', withConfig(args), {
    cwd: repo.root,
    env: environment(),
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  for (const source of [child, child.stdin])
    source.on('error', (error) => process.emitWarning(`git ${args[0]} did not start: ${error.message}`));
  child.stdin.end(input);
  child.unref();
}

/** Runs a git command that talks to a remote. The caller judges the result. */
export function gitOverNetwork(
  repo: Repository,
  args: readonly string[],
  deadline: Deadline,
  config: readonly string[] = [],
): Promise<GitResult> {
  const child = spawn('git', withConfig(args, config), {
    cwd: repo.root,
    env: environment(),
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (chunk: Buffer) => output[name].push(chunk));
  const closePipes = (): void => [child.stdout, child.stderr].forEach((pipe) => pipe.destroy());
  const stop = (): void => {
    if (child.pid !== undefined && child.exitCode === null) killTree(child.pid);
    closePipes();
  };
  const timer = setTimeout(stop, deadline.signal?.aborted ? 0 : Math.max(0, deadline.at - Date.now()));
  deadline.signal?.addEventListener('abort', stop);
  // An SSH control master outlives git and keeps its pipes open.
  child.on('exit', () => setTimeout(closePipes, 500).unref());
  return new Promise<GitResult>((resolve, reject) => {
    child.on('error', (error) => reject(startError(error)));
    child.on('close', (status) =>
      resolve({ status, stdout: Buffer.concat(output.stdout), stderr: tidy(Buffer.concat(output.stderr)) }),
    );
  }).finally(() => {
    clearTimeout(timer);
    deadline.signal?.removeEventListener('abort', stop);
  });
}

export function gitFailure(args: readonly string[], { status, stderr }: GitResult): LedgerError {
  const message = `git ${args.find((arg) => !arg.startsWith('-'))} ${status === null ? 'was stopped' : 'failed'}: ${stderr || 'it gave no reason'}`;
  // Git's words choose only the advice here; the outcome is a failure either way.
  if (/No space left|quota exceeded|Out of diskspace/i.test(stderr))
    return new LedgerError('DISK_FULL', message, 'Free some space, then run `sl sync`.');
  return new LedgerError('GIT_FAILED', message, 'Nothing was lost. Deal with the cause above, or run `sl doctor`.');
}

function withConfig(args: readonly string[], config: readonly string[] = []): string[] {
  return [...[...CONFIG, ...config].flatMap((setting) => ['-c', setting]), ...args];
}

function environment(): NodeJS.ProcessEnv {
  const kept = Object.fromEntries(Object.entries(process.env).filter(([name]) => !CLEARED_VARIABLES.test(name)));
  if (hasTerminal()) return kept;
  // ssh asks on /dev/tty, unless it is made to ask a program.
  return {
    SSH_ASKPASS: 'false',
    SSH_ASKPASS_REQUIRE: 'force',
    GCM_INTERACTIVE: 'never',
    ...kept,
    GIT_TERMINAL_PROMPT: '0',
  };
}

function hasTerminal(): boolean {
  return isTerminal(0) && isTerminal(2);
}

function startError(error: Error): Error {
  if (!hasCode(error, 'ENOENT')) return error;
  return new LedgerError(
    'GIT_MISSING',
    'git was not found on the PATH.',
    'Install git 2.30 or later, then run the command again.',
  );
}

function tidy(stderr: Buffer | null): string {
  return String(stderr ?? '')
    .replace(/(\/\/)[^/@\s]+@/g, '$1')
    .replace(/[ \r]+$/gm, '')
    .trim();
}
