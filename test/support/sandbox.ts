import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { onTestFinished, vi } from 'vitest';
import { PROGRAM, ROOT, SCRATCH } from './paths.js';
import { isUpkeepDue, prepare } from './prepared.js';
import { BRANCH, FILE, fromJsonl, id, issues, time, toJsonl } from './records.js';
import { runInResident, suitsResident } from './resident.js';

export { PROGRAM, ROOT };

const INTERFERE = join(ROOT, 'test/support/interfere.cjs');
// Git's own look at whether to pack costs a process after each commit, fetch and push, and never finds enough here.
const GIT_CONFIG = `[user]
name = tester
email = tester@example.com
[init]
defaultBranch = main
[maintenance]
auto = false
[receive]
autogc = false
`;
const split = (words) => (Array.isArray(words) ? words : words.split(' ').filter(Boolean));

/** A folder in which to run git and the built program. An unexpected exit code fails the test; `exit: 'any'` takes all. */
export class Place {
  constructor(
    readonly sandbox,
    readonly dir,
  ) {}

  path = (file) => join(this.dir, file);
  has = (file) => fs.existsSync(this.path(file));
  read = (file = FILE) => fs.readFileSync(this.path(file), 'utf8');
  remove = (file) => fs.rmSync(this.path(file), { recursive: true });
  at = (folder) => new Place(this.sandbox, this.path(folder));

  write(file, content, mode?) {
    fs.mkdirSync(dirname(this.path(file)), { recursive: true });
    fs.writeFileSync(this.path(file), content, { mode });
  }

  script(file, body) {
    this.write(file, `#!/bin/sh\n${body}\n`, 0o755);
  }

  run(program, words, options?) {
    const launch = (args, all) => spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 28, ...all });
    return this.#runWith(launch, split(words), options);
  }

  git = (words, options?) => this.run('git', words, options).stdout.trim();
  sl = (words, options?) =>
    suitsResident(split(words), options)
      ? this.#runWith(runInResident, split(words), options)
      : this.slProcess(words, options);
  /** As `sl`, but always in a process of its own. */
  slProcess = (words, options?) => this.run(process.execPath, [PROGRAM, ...split(words)], options);
  json = (words, options?) => JSON.parse(this.sl([...split(words), '--json'], options).stdout);
  sync = (flags = '', options?) => this.json(`sync ${flags}`, options);
  /** The error of a command that must fail. */
  error = (words, exit = 1, options = {}) => this.json(words, { ...options, exit }).error;
  /** See interfere.cjs for what `env` can ask. */
  interfered = (words, env, options = {}) =>
    this.run(process.execPath, ['--require', INTERFERE, PROGRAM, ...split(words)], { ...options, env, exit: 'any' });

  start(words, env = {}) {
    const child = execa(process.execPath, [PROGRAM, ...split(words)], {
      cwd: this.dir,
      env: { ...this.sandbox.env, ...env },
      extendEnv: false,
      reject: false,
      stripFinalNewline: false,
      stdin: 'ignore',
      all: true,
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    return child;
  }

  /** Runs the program on a terminal, typing `keys`. */
  onTerminal(line, keys = '', env = {}) {
    const command = `'${process.execPath}' '${PROGRAM}' ${line}`;
    const args =
      process.platform === 'darwin' ? ['-q', '/dev/null', 'sh', '-c', command] : ['-qec', command, '/dev/null'];
    return this.run('script', args, { input: keys, exit: 'any', env: { TERM: 'xterm', ...env } });
  }

  records = (file = FILE) => fromJsonl(this.read(file));
  record = (number) => this.records().find((record) => record.id === id(number));
  commits = () => Number(this.git(`rev-list --count ${BRANCH}`));

  // These change the export from outside: `type` as an editor does, and `edit` as a program that also moves the time.
  save = (records, file = FILE) => this.write(file, toJsonl(records));
  append = (...records) => this.save([...(this.has(FILE) ? this.records() : []), ...records]);
  edit(number, fields) {
    const previous = Date.parse(this.record(number).updated_at);
    const stamp = {
      updated_at: new Date(Math.max(previous + 1, Date.parse(time(++this.sandbox.clock)))).toISOString(),
    };
    this.type(number, { ...stamp, ...fields });
  }

  type(number, fields) {
    this.save(this.records().map((record) => (record.id === id(number) ? { ...record, ...fields } : record)));
  }

  #runWith(launch, args, { exit = 0 as unknown, env = {}, ...options }: Record<string, unknown> = {}) {
    const result = launch(args, { cwd: this.dir, env: { ...this.sandbox.env, ...env }, input: '', ...options });
    const [exitCode, signal] = [result.status ?? undefined, result.signal ?? undefined];
    const [stdout, stderr] = [result.stdout ?? '', result.stderr ?? ''];
    if (exit !== 'any' && exitCode !== exit) {
      const message = `${args.join(' ')} exited ${exitCode ?? signal}, not ${String(exit)}:\n${stdout}${stderr}`;
      throw new Error(message, { cause: result.error });
    }
    return { exitCode, signal, stdout, stderr, text: stdout + stderr };
  }
}

/** A temporary HOME with a remote whose main is protected. It is removed when the test ends. */
export class Sandbox {
  clock = 0;
  root = fs.mkdtempSync(join(SCRATCH, 'sl-test-'));
  env = {
    PATH: process.env.PATH,
    HOME: this.root,
    TMPDIR: this.root,
    GIT_CONFIG_NOSYSTEM: '1',
    LANG: 'C.UTF-8',
    TZ: 'UTC',
    // Compiling the program anew in each HOME would take most of the tests' time.
    XDG_CACHE_HOME: join(ROOT, 'node_modules/.cache'),
  };
  home = new Place(this, this.root);
  remote = this.home.at('remote.git');

  constructor() {
    this.home.write('.gitconfig', GIT_CONFIG);
    onTestFinished(() => fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 }));
  }

  /** A repository with no remote and no commits. */
  repository(name = 'solo') {
    this.home.git(['init', '-q', name]);
    return this.home.at(name);
  }

  /** Makes the remote, with these files on its main. Call it first, since it may copy a whole prepared sandbox. */
  host(files = {}, flags = '') {
    prepare(this, ['host', files, flags], () => this.#found(files, flags));
    return this;
  }

  #found(files, flags) {
    this.home.git(`init -q --bare ${flags} remote.git`);
    this.home.git(`init -q ${flags} founder`);
    const founder = this.home.at('founder');
    for (const [file, content] of Object.entries({ 'code.txt': 'code\n', ...files })) founder.write(file, content);
    founder.git('add -A');
    founder.git('commit -qm start');
    founder.git(['push', '-q', this.remote.dir, 'main']);
    this.remote.script('hooks/update', 'test "$1" != refs/heads/main');
  }

  clone(name, flags = '') {
    this.home.git(['clone', '-q', ...split(flags), `file://${this.remote.dir}`, name]);
    return this.home.at(name);
  }

  /** Commits to the remote's sync branch with plain git. */
  tamper(change, { amend = false } = {}) {
    const raw = this.clone(`raw-${++this.clock}`, `-b ${BRANCH}`);
    change(raw);
    raw.git('add -Af');
    raw.git(`commit -q -m tamper ${amend ? '--amend' : ''}`);
    raw.git(`push -qf origin ${BRANCH}`);
  }

  /** Replaces the history of the remote's sync branch with one commit of its files. */
  squash() {
    const commit = this.remote.git(['commit-tree', '-m', 'Squash', `${BRANCH}^{tree}`]);
    this.remote.git(`update-ref refs/heads/${BRANCH} ${commit}`);
  }

  tip = () => this.remote.git(`rev-parse ${BRANCH}`);
  published = (file = FILE) => fromJsonl(this.remote.git(`show ${BRANCH}:${file}`));
}

/** Clones that have all synced the records. */
export function team(size = 2, records = issues(3), files = {}) {
  const sandbox = new Sandbox();
  const growTo = (count) =>
    prepare(sandbox, ['team', count, records, files], () => {
      if (count === 1) sandbox.host(files);
      else growTo(count - 1);
      const clone = sandbox.clone(`clone${count - 1}`);
      if (count === 1 && records.length > 0) clone.save(records);
      clone.sync();
    });
  growTo(size);
  const clones = Array.from({ length: size }, (_, number) => sandbox.home.at(`clone${number}`));
  const [a, b, c] = clones;
  return { sandbox, clones, a, b, c };
}

/** One repository, with no remote, whose export holds the records. */
export function solo(records = issues(3)) {
  const place = new Sandbox().repository();
  if (records.length > 0) place.save(records);
  return place;
}

/** Waits until the packing that a command has started in the background is done. */
export function upkeepOf(place) {
  return vi.waitUntil(() => !isUpkeepDue(place), { timeout: 60_000 });
}

export function syncAll(...clones) {
  return clones.map((clone) => clone.sync());
}
