// Asks resident.cjs to run a command, and waits for it as `spawnSync` would.
import { execFileSync, spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { PROGRAM, ROOT, SCRATCH } from './paths.js';

const RESIDENT = join(ROOT, 'test/support/resident.cjs');
// Each git that it starts is a fork, whose cost grows with its memory and threads.
const LEAN_FLAGS = ['--no-opt', '--single-threaded', '--max-semi-space-size=4'];
const READ_AT_START = /^(?:NODE_|UV_|LANG|LC_)/;

let resident;

// That is how vitest ends a worker. Waiting for the resident makes its processor time count as the tests'.
process.once('SIGTERM', () => (resident ? stop().on('exit', () => process.exit()) : process.exit()));

/** False where the process is the point: for options of `spawn`, for what Node reads as it starts, and for devices. */
export function suitsResident(args, { env = {}, exit: _exit, input: _input, ...spawnOptions } = {} as never) {
  return (
    !process.env.REAL_PROCESSES &&
    Object.keys(spawnOptions).length === 0 &&
    !Object.keys(env).some((name) => READ_AT_START.test(name)) &&
    !args.some((word) => String(word).includes('/dev/'))
  );
}

export function runInResident(args, { cwd, env, input }) {
  const folder = fs.mkdtempSync(join(SCRATCH, 'sl-stdio-'));
  try {
    const stdio = ['stdin', 'stdout', 'stderr'].map((name) => join(folder, name));
    fs.writeFileSync(stdio[0], input);
    const { requests, replies } = (resident ??= start(folder, env));
    fs.writeFileSync(requests, `${JSON.stringify({ args: args.map(String), cwd, env, stdio })}\n`);
    const reply = Buffer.alloc(32);
    const [code, state] = reply.toString('utf8', 0, fs.readSync(replies, reply)).split(' ');
    if (state !== 'waiting') stop();
    const signal = Object.keys(constants.signals).find((name) => 128 + constants.signals[name] === Number(code));
    const [stdout, stderr] = stdio.slice(1).map((path) => fs.readFileSync(path, 'utf8'));
    return { status: signal ? undefined : Number.parseInt(code, 10), signal, stdout, stderr };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** Only its parent learns how a process ended, and we can't listen while we wait. So a shell stands between. */
function start(folder, env) {
  const paths = ['requests', 'replies'].map((name) => join(folder, name));
  execFileSync('mkfifo', paths);
  const [requests, replies] = paths.map(openPipe);
  const command = [process.execPath, ...LEAN_FLAGS, RESIDENT, PROGRAM];
  const shell = spawn('/bin/sh', ['-c', '("$@"); printf "$? ended" >&4', 'sh', ...command], {
    cwd: '/',
    env: { ...env, GLIBC_TUNABLES: process.env.GLIBC_TUNABLES },
    stdio: ['ignore', 'ignore', 'ignore', requests.reader, replies.writer],
  });
  for (const descriptor of [requests.reader, replies.writer]) fs.closeSync(descriptor);
  return { shell, requests: requests.writer, replies: replies.reader };
}

function stop() {
  const { shell, requests, replies } = resident;
  resident = undefined;
  for (const descriptor of [requests, replies]) fs.closeSync(descriptor);
  return shell;
}

/** Opening one end of a named pipe waits until the other is open. */
function openPipe(path) {
  const both = fs.openSync(path, 'r+');
  const ends = { reader: fs.openSync(path, 'r'), writer: fs.openSync(path, 'w') };
  fs.closeSync(both);
  return ends;
}
