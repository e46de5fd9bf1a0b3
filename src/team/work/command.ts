// Starts and stops the user's command.
import { closeSync, openSync } from 'node:fs';
import { resolve } from 'node:path';
import { execa } from 'execa';
import { sleep } from '../../../sync/disk/lock.js';
import { findProgram, foldersOnPath, isRunnable, isStillRunning, killTree } from '../../../sync/disk/processes.js';
import { gitEnvironment } from '../../../sync/git/invocation.js';
import type { Repository } from '../../../sync/git/repository.js';
import type { Job } from '../../model/team-types.js';
import { notFound, usageError } from '../../text/errors.js';

const GRACE_PERIOD = 5000;
const HAS_GROUPS = process.platform !== 'win32';

/** A path counts from where it was typed, since a script that is not committed is in no new worktree. */
export function resolveCommand([program, ...args]: readonly string[], cwd: string): string[] {
  if (!program)
    throw usageError('There is no command to run.', 'Give it after --, as in `sl work -- ./agent.sh {id}`.');
  const isPath = /[\\/]/.test(program);
  const extensions = process.platform === 'win32' ? ['', ...(process.env.PATHEXT ?? '.EXE;.CMD').split(';')] : [''];
  const found = extensions
    .map((extension) => program + extension)
    .map((name) => (isPath ? [resolve(cwd, name)].find(isRunnable) : findProgram(name, foldersOnPath())))
    .find(Boolean);
  if (found !== undefined) return [found, ...args];
  const hint = /\s/.test(program)
    ? "No shell reads it. Give each word by itself, or use `sh -c '…'`."
    : `Check its name${isPath ? ', and that it is executable' : ' and the PATH'}.`;
  throw notFound(`The command ${program} was not found, so nothing was claimed.`, hint);
}

/** Gives how it failed, if it did. It throws if the command can't be started at all. */
export async function runCommand(
  repo: Repository,
  [program = '', ...args]: readonly string[],
  job: Job,
  cwd: string,
  stop: AbortSignal,
): Promise<string | null> {
  if (stop.aborted) return 'was stopped';
  const log = openSync(job.log, 'a');
  const child = execa(
    program,
    args.map((arg) => arg.replaceAll('{id}', job.id)),
    {
      cwd,
      // A tracked export that `sl` changed would end up in the job's pull request.
      env: { ...gitEnvironment(repo), PWD: cwd, SL_ISSUE: job.id, SL_ACTOR: job.actor, SL_EXPORT_TRACKED: 'skip' },
      extendEnv: false,
      stdio: ['ignore', log as 1, log as 2],
      reject: false,
      // Ctrl-C would else end it before we can list what it has started.
      detached: HAS_GROUPS,
    },
  );
  closeSync(log);
  const endGroup = HAS_GROUPS && child.pid !== undefined ? startWatchdog(child.pid) : undefined;
  let stopping: Promise<void> | undefined;
  const onStop = (): void => void (stopping = child.pid === undefined ? undefined : stopTree(child.pid));
  stop.addEventListener('abort', onStop);
  const { exitCode, signal, failed, originalMessage } = await child;
  stop.removeEventListener('abort', onStop);
  await stopping;
  await endGroup?.();
  if (stopping) return 'was stopped';
  if (signal) return `was ended by ${signal}`;
  if (!failed) return null;
  if (exitCode !== undefined) return `failed with exit code ${exitCode}`;
  throw notFound(`The command could not be started: ${originalMessage}`, 'If it is a script, check its first line.');
}

/** An agent starts programs of its own, and none may go on writing in the worktree. */
async function stopTree(root: number): Promise<void> {
  const start = Date.now();
  const pids = killTree(root);
  const left = (): number[] => pids.filter((pid) => isStillRunning(pid, start));
  while (left().length > 0 && Date.now() < start + GRACE_PERIOD) await sleep(50);
  for (const pid of left()) killTree(pid, 'SIGKILL');
}

/** It ends what is left of the job's process group when its input closes: by the call that this gives, or by our death. */
function startWatchdog(group: number): () => Promise<unknown> {
  const script = `read -r _; kill -s TERM -- "-$0" || exit
    for _ in 1 2 3 4 5; do sleep 1; kill -s 0 -- "-$0" || exit; done; kill -s KILL -- "-$0"`;
  const watchdog = execa('/bin/sh', ['-c', script, String(group)], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
    reject: false,
  });
  return () => {
    watchdog.stdin.end();
    return watchdog;
  };
}
