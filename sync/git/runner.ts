import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { hasCode, LedgerError } from '../../merge/error.js';
import { killTree } from '../disk/processes.js';
import type { Spool } from '../disk/spool.js';
import { isInBackground, untilClosing } from '../disk/terminal.js';
import { GIT_SETTINGS, gitEnvironment, gitMissing, gitProgram } from './invocation.js';
import { LockNote } from './lock-owner.js';
import { awaitLocks, reftableLock, waitForLocks } from './locks.js';
import type { Repository } from './repository.js';

export interface GitResult {
  /** `null` when git was stopped. */
  status: number | null;
  stdout: Buffer;
  stderr: string;
}

interface GitOptions {
  input?: Buffer | string | Spool;
  /** Exit codes that are answers, not failures. */
  allow?: readonly number[];
  env?: Record<string, string>;
  config?: readonly string[];
  /** The lock files that this command takes, and that the user's git may hold. */
  locks?: readonly string[];
  /** In milliseconds. */
  timeLimit?: number;
}

export interface Deadline {
  /** In `Date.now()` time. */
  at: number;
  signal?: AbortSignal | undefined;
}

export const MEND_THE_CLONE = 'Run `sl doctor --fix`. It gets back what it can, and names the rest.';

const LOST_OBJECT =
  /^(?:error|fatal): .*(?:bad (?:tree )?object|not a tree object|corrupt|packfile|(?:could not|unable to) read (?:tree )?\(?[0-9a-f]{40})/im;
const LOCAL_TIME_LIMIT = 300_000;
const NOTE_RENEWAL_INTERVAL = 500;

/** Runs a local git command. They take milliseconds, and running them in line keeps a locked section in one piece. */
export function git(repo: Repository, args: readonly string[], options: GitOptions = {}): GitResult {
  const { locks = [], input = '' } = options;
  if (locks.length > 0) waitForLocks(repo, locks);
  const note = locks.length > 0 ? LockNote.write(repo, locks) : undefined;
  const { status, signal, stdout, stderr, error } = spawnSync(gitProgram(), withConfig(args, options.config), {
    cwd: repo.root,
    env: { ...gitEnvironment(repo), GIT_LITERAL_PATHSPECS: '1', ...options.env },
    ...(typeof input === 'string' || Buffer.isBuffer(input)
      ? { input }
      : { stdio: [input.descriptor, 'pipe', 'pipe'] }),
    maxBuffer: Infinity,
    timeout: options.timeLimit ?? LOCAL_TIME_LIMIT,
    // Upkeep has no console, and Windows would open one for each git.
    windowsHide: true,
  });
  note?.close({ wasKilled: signal !== null });
  // A git that fails early closes its input, and its own words say more than the broken pipe does.
  if (error && !hasCode(error, 'EPIPE', 'ETIMEDOUT')) throw startError(error);
  const result = { status, stdout, stderr: tidy(stderr) };
  // Git answers "no" also when it could not read a commit on the way.
  const hasMissedCommit = status === 1 && /^error: Could not read [0-9a-f]{40}/m.test(result.stderr);
  if (status === 0 || (status !== null && options.allow?.includes(status) && !hasMissedCommit)) return result;
  throw gitFailure(args, result);
}

export function gitText(repo: Repository, args: readonly string[], options?: GitOptions): string {
  return git(repo, args, options).stdout.toString().replace(/\n$/, '');
}

/** Runs a git command that talks to a remote, once the locks that it needs are free. The caller judges the result. */
export async function gitOverNetwork(
  repo: Repository,
  args: readonly string[],
  deadline: Deadline,
  config: readonly string[] = [],
  refLocks: readonly string[] = [],
): Promise<GitResult> {
  const locks = locksOfTransfer(repo, args, refLocks);
  if (locks.length === 0) return runUntil(repo, args, deadline, config);
  // Git must start before the first `await`, since the caller has work to do while it runs.
  const waiting = awaitLocks(repo, locks, deadline.at);
  if (waiting) await waiting;
  const note = LockNote.write(repo, locks);
  const renewal = setInterval(() => note.renew(), NOTE_RENEWAL_INTERVAL);
  let result: GitResult | undefined;
  try {
    result = await runUntil(repo, args, deadline, config);
    return result;
  } finally {
    clearInterval(renewal);
    note.close({ wasKilled: result?.status === null });
  }
}

/** A fetch or a push moves a remote-tracking ref, and a fetch with a depth rewrites the list of shallow commits. */
function locksOfTransfer(repo: Repository, args: readonly string[], refLocks: readonly string[]): string[] {
  if (args[0] === 'ls-remote') return [];
  const locks = repo.usesReftable ? [reftableLock(repo.commonDir)] : [...refLocks];
  if (args.some((arg) => arg.startsWith('--depth='))) locks.push(join(repo.commonDir, 'shallow.lock'));
  return locks;
}

function runUntil(
  repo: Repository,
  args: readonly string[],
  deadline: Deadline,
  config: readonly string[],
): Promise<GitResult> {
  const child = spawn(gitProgram(), withConfig(args, config), {
    cwd: repo.root,
    env: gitEnvironment(repo),
    stdio: ['ignore', 'pipe', 'pipe'],
    // In a session of its own, not even an askpass program or a credential helper can open the terminal.
    detached: isInBackground() && process.platform !== 'win32',
  });
  const output = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (chunk: Buffer) => output[name].push(chunk));
  const closePipes = (): void => [child.stdout, child.stderr].forEach((pipe) => pipe.destroy());
  const stop = (): void => {
    if (child.pid !== undefined && child.exitCode === null) killTree(child.pid);
    closePipes();
  };
  const signal = untilClosing(deadline.signal);
  const timer = setTimeout(stop, signal?.aborted ? 0 : Math.max(0, deadline.at - Date.now()));
  signal?.addEventListener('abort', stop);
  // An SSH control master outlives git and keeps its pipes open.
  child.on('exit', () => setTimeout(closePipes, 500).unref());
  return new Promise<GitResult>((resolve, reject) => {
    child.on('error', (error) => reject(startError(error)));
    child.on('close', (status) =>
      resolve({ status, stdout: Buffer.concat(output.stdout), stderr: tidy(Buffer.concat(output.stderr)) }),
    );
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
  });
}

export function gitFailure(args: readonly string[], { status, stderr }: GitResult): LedgerError {
  const message = `git ${args.find((arg) => !arg.startsWith('-'))} ${status === null ? 'was stopped' : 'failed'}: ${stderr || 'it gave no reason'}`;
  // Git's words choose only the advice here; the outcome is a failure either way.
  if (/^(?!remote:).*(?:No space left|quota exceeded|Out of diskspace)/im.test(stderr))
    return new LedgerError('DISK_FULL', message, 'Free some space, then run `sl sync`.');
  if (LOST_OBJECT.test(stderr)) return new LedgerError('GIT_FAILED', message, MEND_THE_CLONE);
  return new LedgerError('GIT_FAILED', message, 'Nothing was lost. Deal with the cause above, or run `sl doctor`.');
}

function withConfig(args: readonly string[], config: readonly string[] = []): string[] {
  return [...[...GIT_SETTINGS, ...config].flatMap((setting) => ['-c', setting]), ...args];
}

function startError(error: Error): Error {
  return hasCode(error, 'ENOENT') ? gitMissing() : error;
}

function tidy(stderr: Buffer | null): string {
  return String(stderr ?? '')
    .replace(/(\/\/)[^/@\s]+@/g, '$1')
    .replace(/[ \r]+$/gm, '')
    .trim();
}
