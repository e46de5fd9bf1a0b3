// A temporary remote with clones, and a way to time whole commands in them.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { toJsonl } from './data.mjs';

export const BRANCH = 'specledger-sync';

export const PROGRAM = fileURLToPath(new URL('../dist/cli/sl.cjs', import.meta.url));
const LIBRARY = new URL('../dist/lib/index.js', import.meta.url).href;
const WRITER = `
  import { readFileSync } from 'node:fs';
  import { openLedger } from ${JSON.stringify(LIBRARY)};
  const ledger = await openLedger();
  for (const id of JSON.parse(readFileSync(0, 'utf8'))) await ledger.issues.update(id, { notes: 'Note ' + Math.random() });
`;
const RUNS = 5;

export class Rig {
  root = realpathSync(mkdtempSync(join(tmpdir(), 'sl-bench-')));
  #env = { PATH: process.env.PATH, HOME: this.root, GIT_CONFIG_NOSYSTEM: '1' };

  constructor(codeFiles = 1) {
    this.write(
      '.gitconfig',
      '[user]\nname = bench\nemail = bench@example.com\n[init]\ndefaultBranch = main\n[gc]\nauto = 0\n',
    );
    // Linux keeps a parent's peak in `maxRSS` across exec, so there the process's own is read.
    const peak =
      "/VmHWM:\\s*(\\d+)/.exec(fs.existsSync('/proc/self/status') ? fs.readFileSync('/proc/self/status', 'utf8') : '')?.[1] ?? process.resourceUsage().maxRSS";
    this.write(
      'peak.cjs',
      `const fs = require('fs'); process.on('exit', () => fs.writeFileSync(__dirname + '/peak', String(${peak})));`,
    );
    this.git('', 'init --bare remote');
    const files = Array.from({ length: codeFiles }, (_, number) =>
      inline(`code/${number % 500}/${number}.txt`, `${number}\n`),
    );
    this.git(
      'remote',
      'fast-import --quiet',
      `commit refs/heads/main\ncommitter bench <> 1 +0000\ndata 0\n${files.join('')}`,
    );
  }

  write(path, content, mode) {
    mkdirSync(dirname(join(this.root, path)), { recursive: true });
    writeFileSync(join(this.root, path), content, { mode });
  }

  run(folder, program, args, input) {
    const { status, stdout, stderr } = spawnSync(program, args, {
      cwd: join(this.root, folder),
      env: this.#env,
      input,
      maxBuffer: Infinity,
    });
    if (status !== 0)
      throw new Error(`${args.join(' ')} failed: ${stdout.subarray(0, 500).toString()}${stderr.toString()}`);
    return stdout;
  }

  git = (folder, line, input) => this.run(folder, 'git', line.split(' '), input).toString().trim();
  sl = (folder, line) => this.run(folder, process.execPath, [PROGRAM, ...line.split(' ')]);

  /** Starts a command that goes on beside us, and notes its peak memory as it ends. */
  serve(folder, line) {
    const options = { cwd: join(this.root, folder), env: this.#env, stdio: ['ignore', 'pipe', 'inherit'] };
    return spawn(process.execPath, this.#withPeak(line), options);
  }

  /** Starts a command in a process group of its own, so that it can be killed with all that it started. */
  startGroup(folder, line) {
    const options = {
      cwd: join(this.root, folder),
      env: this.#env,
      stdio: ['ignore', 'ignore', 'pipe'],
      detached: true,
    };
    return spawn(process.execPath, [PROGRAM, ...line.split(' ')], options);
  }

  /** Runs a command beside others, and gives its exit code. */
  async start(folder, line) {
    const options = { cwd: join(this.root, folder), env: this.#env, stdio: ['ignore', 'ignore', 'inherit'] };
    const [code] = await once(spawn(process.execPath, [PROGRAM, ...line.split(' ')], options), 'exit');
    return code;
  }

  clone(name, flags = '') {
    this.remove(name);
    this.git('', `clone -q ${flags}file://${this.root}/remote ${name}`);
  }

  saveIssues(folder, issues) {
    const specs = new Map();
    for (const issue of issues)
      if (specs.get(issue.spec_context)?.push(issue) === undefined) specs.set(issue.spec_context, [issue]);
    for (const [spec, records] of specs) this.write(`${folder}/specledger/${spec}/issues.jsonl`, toJsonl(records));
  }

  /** Edits one spec's issues in turn, a commit for each, much faster than commands would. */
  addCommits(folder, records, count) {
    const path = `specledger/${records[0].spec_context}/issues.jsonl`;
    const lines = this.git(folder, `show ${BRANCH}:${path}`).split('\n');
    const commits = Array.from({ length: count }, (_, number) => {
      const at = number % lines.length;
      lines[at] = JSON.stringify({
        ...JSON.parse(lines[at]),
        notes: `${Math.random()}`,
        updated_at: new Date().toISOString(),
      });
      const from = number === 0 ? `from ${this.git(folder, `rev-parse ${BRANCH}`)}\n` : '';
      return Buffer.from(
        `commit refs/heads/${BRANCH}\ncommitter bench <> 1 +0000\ndata 4\nEdit\n${from}${inline(path, `${lines.join('\n')}\n`)}`,
      );
    });
    this.git(folder, 'fast-import --quiet', Buffer.concat(commits));
  }

  /** The median time, and the peak memory of one more run. */
  measure(folder, line, prepare = () => {}, runs = RUNS) {
    const text = () => (typeof line === 'string' ? line : line());
    const milliseconds = median(() => this.sl(folder, text()), prepare, runs);
    prepare();
    return { ...this.measureOnce(folder, text()), milliseconds };
  }

  measureOnce(folder, line, input) {
    const started = performance.now();
    this.run(folder, process.execPath, this.#withPeak(line), input);
    const milliseconds = performance.now() - started;
    return { milliseconds, megabytes: this.lastPeak() };
  }

  #withPeak = (line) => ['--require', join(this.root, 'peak.cjs'), PROGRAM, ...line.split(' ')];
  /** In megabytes. */
  lastPeak = () => Number(readFileSync(join(this.root, 'peak'), 'utf8')) / 1024;
  nodeStart = () => median(() => this.run('', process.execPath, ['-e', '0']));

  /** The library makes the same commits as the commands do, without a start of Node for each. */
  updateMany(folder, ids) {
    this.run(folder, process.execPath, ['--input-type=module', '--eval', WRITER], JSON.stringify(ids));
  }

  /** Waits for the packing that a command has started in the background. */
  awaitUpkeep(folder) {
    const upkeep = join(this.root, folder, '.git/specledger/upkeep');
    while (existsSync(upkeep) && readdirSync(upkeep).some((name) => name.startsWith('due-'))) {
      if (existsSync(join(upkeep, 'failure'))) throw new Error(readFileSync(join(upkeep, 'failure'), 'utf8'));
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    }
  }

  /** `du` goes on, and fails at the end, if upkeep removes a file meanwhile. */
  megabytesIn(folder) {
    return Number.parseInt(spawnSync('du', ['-sk', join(this.root, folder)]).stdout.toString(), 10) / 1024;
  }

  remove(folder = '') {
    rmSync(join(this.root, folder), { recursive: true, force: true, maxRetries: 5 });
  }
}

export function printHeading() {
  console.log('| Command | ms | × floor | Peak MB |\n|---|--:|--:|--:|');
}

export function printRow(name, { milliseconds, megabytes }, floor) {
  const ratio = floor ? (milliseconds / floor).toFixed(1) : '';
  console.log(`| ${name} | ${milliseconds.toFixed(0)} | ${ratio} | ${megabytes.toFixed(0)} |`);
}

export function median(run, prepare = () => {}, runs = RUNS) {
  const times = Array.from({ length: runs }, () => {
    prepare();
    const started = performance.now();
    run();
    return performance.now() - started;
  });
  return times.toSorted((first, second) => first - second)[Math.floor(runs / 2)];
}

function inline(path, content) {
  return `M 100644 inline ${path}\ndata ${Buffer.byteLength(content)}\n${content}\n`;
}
