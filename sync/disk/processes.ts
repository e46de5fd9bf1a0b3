import { spawnSync } from 'node:child_process';
import { accessSync, constants, readFileSync, readlinkSync, statSync } from 'node:fs';
import { uptime } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import { hasCode, unlessCode } from '../../merge/error.js';
import { listFolder, unlessDiskRefuses } from './files.js';

interface ProcessEntry {
  pid: number;
  parent: number;
}

export const SYSTEM_FOLDERS = ['/usr/bin', '/bin'];

// A system tells a process's age only to the second.
const START_TIME_ERROR = 2000;
// The unit of /proc's times is a hundredth of a second.
const MILLISECONDS_PER_TICK = 10;
// Windows takes seconds to tell. An old answer can only make a later process with that id count as still running.
const START_TIME_KEPT = 5000;

const startTimes = new Map<number, { startedAt: number; keptUntil: number }>();

/** Whether the process that had this id at that time still runs. One that started later only inherited the id. */
export function isStillRunning(pid: number, seenAt: number): boolean {
  if (!exists(pid)) return false;
  return Date.now() - seenAt < START_TIME_ERROR || startTimeOf(pid) < seenAt + START_TIME_ERROR;
}

/** Only Linux tells. Elsewhere the answer is no. */
export function isOpenInAProcess(path: string): boolean {
  return pidsInProc().some((pid) =>
    (fromProc(() => listFolder(`/proc/${pid}/fd`)) ?? []).some(
      (descriptor) => fromProc(() => readlinkSync(`/proc/${pid}/fd/${descriptor}`)) === path,
    ),
  );
}

/**
 * Ends a process and those that it started, such as git and its ssh, and gives their ids. They share our process group,
 * so that killing `sl` kills them too, which rules out signalling a group here.
 */
export function killTree(root: number, signal: NodeJS.Signals = 'SIGTERM'): number[] {
  const tree = new Set([root]);
  if (process.platform === 'win32') {
    if (run(windowsTool('taskkill.exe'), ['/T', '/F', '/PID', String(root)]).status === 0) return [root];
  } else {
    const processes = listProcesses();
    for (const ancestor of tree) for (const { pid, parent } of processes) if (parent === ancestor) tree.add(pid);
  }
  for (const pid of tree) unlessCode(['ESRCH', 'EPERM'], () => process.kill(pid, signal));
  return [...tree];
}

/** Looks only in absolute folders, so that a program in the current folder, which may be a stranger's, never runs. */
export function findProgram(file: string, folders: readonly string[]): string | undefined {
  return folders
    .map((folder) => join(folder.replace(/^"(.*)"$/, '$1'), file))
    .find((path) => isAbsolute(path) && isRunnable(path));
}

export function foldersOnPath(): string[] {
  return process.env.PATH?.split(delimiter).filter(Boolean) ?? SYSTEM_FOLDERS;
}

/** Whatever is wrong with an entry of the PATH, it holds no program for us. */
export function isRunnable(path: string): boolean {
  const check = (): boolean => {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  };
  return unlessDiskRefuses(check) ?? false;
}

function windowsTool(...path: string[]): string {
  return join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', ...path);
}

function exists(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0) && readProcStat(pid)?.hasEnded !== true;
  } catch (error) {
    return hasCode(error, 'EPERM');
  }
}

/** A process of unknown age counts as the oldest. */
function startTimeOf(pid: number): number {
  const askedAt = Date.now();
  for (const [other, { keptUntil }] of startTimes) if (keptUntil < askedAt) startTimes.delete(other);
  const known = startTimes.get(pid) ?? {
    startedAt: askedAt - (ageOf(pid) ?? Infinity),
    keptUntil: Date.now() + START_TIME_KEPT,
  };
  startTimes.set(pid, known);
  return known.startedAt;
}

/** In milliseconds, if the system tells. */
function ageOf(pid: number): number | undefined {
  const stat = readProcStat(pid);
  if (stat) return uptime() * 1000 - stat.startTicks * MILLISECONDS_PER_TICK;
  if (process.platform === 'win32') {
    const script = `[long]((Get-Date) - (Get-Process -Id ${pid}).StartTime).TotalMilliseconds`;
    const shell = windowsTool('WindowsPowerShell', 'v1.0', 'powershell.exe');
    return Number(run(shell, ['-NoProfile', '-NonInteractive', '-Command', script]).output) || undefined;
  }
  return parseElapsed(run(psProgram(), ['-o', 'etime=', '-p', String(pid)]).output);
}

/** Turns the `[[days-]hours:]minutes:seconds` of `ps` into milliseconds. */
export function parseElapsed(text: string): number | undefined {
  const match = /^(?:(?:(\d+)-)?(\d+):)?(\d+):(\d+)$/.exec(text);
  if (!match) return undefined;
  const [, days = 0, hours = 0, minutes, seconds] = match;
  return (((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
}

/** Not for Windows. Small containers have no `ps`, so /proc comes first. */
function listProcesses(): ProcessEntry[] {
  const pids = pidsInProc();
  if (pids.length > 0) return pids.flatMap((pid) => readProcStat(pid) ?? []);
  return run(psProgram(), ['-A', '-o', 'pid=,ppid='])
    .output.split('\n')
    .filter(Boolean)
    .map((line) => {
      const [pid, parent] = line.trim().split(/\s+/);
      return { pid: Number(pid), parent: Number(parent) };
    });
}

function pidsInProc(): number[] {
  const names = process.platform === 'linux' ? (fromProc(() => listFolder('/proc')) ?? []) : [];
  return names.map(Number).filter(Number.isInteger);
}

function readProcStat(pid: number): (ProcessEntry & { hasEnded: boolean; startTicks: number }) | undefined {
  const text = process.platform === 'linux' ? fromProc(() => readFileSync(`/proc/${pid}/stat`, 'utf8')) : undefined;
  if (!text) return undefined;
  // The program's name comes first, in brackets, and may hold spaces.
  const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
  return { pid, hasEnded: fields[0] === 'Z', parent: Number(fields[1]), startTicks: Number(fields[19]) };
}

/** A process can end while it is being read, or be another user's. */
function fromProc<T>(read: () => T): T | undefined {
  return unlessCode(['ENOENT', 'ESRCH', 'EACCES', 'EPERM'], read);
}

function psProgram(): string {
  return findProgram('ps', foldersOnPath()) ?? 'ps';
}

function run(program: string, args: string[]): { status: number | null; output: string } {
  const { status, stdout } = spawnSync(program, args, { encoding: 'utf8', windowsHide: true });
  return { status, output: (stdout ?? '').trim() };
}
