// Runs the built program again and again in one process, which saves Node's start and keeps the code compiled.
// Each command evaluates the bundle afresh, and ends as a process does: when the event loop is empty.
// After a command that leaves something behind, this process really exits. resident.ts is the other side.
const { subscribe } = require('node:diagnostics_channel');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const paths = require('node:path');
const { runInThisContext } = require('node:vm');

const [REQUESTS, REPLIES] = [3, 4];
// A larger process forks more slowly than a new one starts.
const MOST_MEMORY = 120 * 2 ** 20;
const launcher = process.argv[2];
const bundle = paths.resolve(launcher, '../main.cjs');
const evaluate = runInThisContext(fs.readFileSync(bundle, 'latin1'), { filename: bundle });

const timers = [];
const children = [];
let hasThreads = false;

for (const name of ['setTimeout', 'setInterval']) {
  const start = globalThis[name];
  globalThis[name] = (...args) => timers[timers.push(start(...args)) - 1];
}
subscribe('child_process', (message) => children.push(message.process));
process.on('worker', () => (hasThreads = true));
process.on('beforeExit', endCommand);
const listenersAtStart = countListeners();
const globalsAtStart = new Set(Object.keys(globalThis));
startCommand();

function startCommand() {
  const request = readRequest();
  if (!request) process.exit();
  const { args, cwd, env, stdio } = request;
  // A file that is opened gets the lowest free descriptor.
  for (const [descriptor, path] of stdio.entries()) {
    fs.closeSync(descriptor);
    fs.openSync(path, descriptor === 0 ? 'r' : 'a');
  }
  let stdin;
  const get = () => (stdin ??= fs.createReadStream('', { fd: 0, autoClose: false }));
  Object.defineProperty(process, 'stdin', { get, configurable: true });
  for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
  for (const [name, value] of Object.entries(env)) if (process.env[name] !== value) process.env[name] = value;
  process.chdir(cwd);
  process.argv = [process.execPath, launcher, ...args];
  process.exitCode = undefined;
  setImmediate(() => evaluate(createRequire(bundle), bundle, { exports: {} }));
}

function endCommand() {
  const hasChildren = children.splice(0).some((child) => child.exitCode === null && child.signalCode === null);
  if (hasChildren || hasThreads || hasOpenFiles() || countListeners() !== listenersAtStart) return;
  if (process.memoryUsage.rss() > MOST_MEMORY) return;
  for (const timer of timers.splice(0)) clearTimeout(timer);
  for (const name of Object.keys(globalThis)) if (!globalsAtStart.has(name)) delete globalThis[name];
  process.chdir('/');
  fs.writeSync(REPLIES, `${process.exitCode ?? 0} waiting`);
  startCommand();
}

/** One line of JSON, or nothing once the tests have ended. */
function readRequest() {
  const pieces = [];
  while (pieces.at(-1)?.at(-1) !== 0x0a) {
    const piece = Buffer.allocUnsafe(4000);
    const length = fs.readSync(REQUESTS, piece);
    if (length === 0) return undefined;
    pieces.push(piece.subarray(0, length));
  }
  return JSON.parse(Buffer.concat(pieces).toString());
}

/** Such a descriptor may hold a lock. */
function hasOpenFiles() {
  return fs.readdirSync('/dev/fd').some((descriptor) => {
    const stat = Number(descriptor) > REPLIES && fs.statSync(`/dev/fd/${descriptor}`, { throwIfNoEntry: false });
    return stat && (stat.isFile() || stat.isDirectory());
  });
}

function countListeners() {
  return process.eventNames().reduce((sum, name) => sum + process.listenerCount(name), 0);
}
