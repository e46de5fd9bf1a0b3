// Preloaded into the program with `node --require`, to stop it at an exact step or to give it another clock.
//   KILL_AT_STEP=n  kills it right after its n-th step: a process that may write, or a file that it renamed or removed.
//   FAIL_AT_WRITE=n makes its n-th and every later file write fail as on a full disk.
//   FIXED_TIME=ms   is what `new Date()` says.
const childProcess = require('node:child_process');
const fs = require('node:fs');

const { KILL_AT_STEP, FAIL_AT_WRITE, FIXED_TIME } = process.env;
let [steps, writes] = [0, 0];

function step() {
  if (++steps === Number(KILL_AT_STEP)) process.kill(process.pid, 'SIGKILL');
}

function wrap(object, name, around) {
  const original = object[name];
  object[name] = (...args) => around(() => original(...args), args);
}

function thenStep(run) {
  const result = run();
  step();
  return result;
}

// A kill after one of these leaves what a kill before it does.
const READING = ['cat-file', 'config', 'diff-tree', 'for-each-ref', 'ls-tree', 'merge-base', 'rev-list', 'show-index'];
const isReading = (program, args) => program.endsWith('flock') || args.some((word) => READING.includes(word));

wrap(childProcess, 'spawnSync', (run, [program, args]) => (isReading(program, args) ? run() : thenStep(run)));
wrap(childProcess, 'spawn', (run) => run().on('exit', step));
for (const name of ['renameSync', 'unlinkSync', 'rmSync']) wrap(fs, name, thenStep);
wrap(fs, 'writeFileSync', (run) => {
  if (++writes >= Number(FAIL_AT_WRITE))
    throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' });
  return run();
});

if (FIXED_TIME) {
  globalThis.Date = new Proxy(Date, {
    construct: (Real, args) => new Real(...(args.length > 0 ? args : [Number(FIXED_TIME)])),
  });
}
