// The worktrees of jobs. They hold the user's code, so git runs here with the user's filters and hooks.
import { basename, dirname, join, resolve } from 'node:path';
import { execa } from 'execa';
import { LedgerError, messageOf } from '../../../merge/error.js';
import { listFolder, statOf } from '../../../sync/disk/files.js';
import { acquireLock } from '../../../sync/disk/lock.js';
import { makeFolder } from '../../../sync/disk/sharing.js';
import { gitEnvironment, gitProgram } from '../../../sync/git/invocation.js';
import { readHead, readRef, updateRefs } from '../../../sync/git/refs.js';
import { findRepository } from '../../../sync/git/repository.js';
import { gitFailure } from '../../../sync/git/runner.js';
import type { Tree } from '../../../sync/records/tree.js';
import { openProject, type Project } from '../../project/project.js';
import { checkoutId } from '../../project/team/checkout-id.js';
import {
  fetchDefaultBranch,
  findDefaultBranch,
  requireDefaultBranch,
  untrackedTip,
} from '../../project/team/default-branch.js';
import { ruleBroken } from '../../text/errors.js';

export interface Workspace {
  path: string;
  branch: string;
  /** The commit that it began at. */
  start: string;
}

// A hook may install packages.
const LONGEST_CHECKOUT = 3_600_000;

export class Workspaces {
  readonly #folder: string;
  #queue: Promise<unknown> = Promise.resolve();

  /** They go beside the checkout: inside it tools would find them, and inside `.git` sandboxes refuse writes. */
  constructor(readonly project: Project) {
    const { root } = project.repo;
    const setting = project.settings['work.folder'];
    this.#folder = setting === null ? join(dirname(root), `${basename(root)}-work`) : resolve(root, setting);
  }

  pathOf(branch: string): string {
    return join(this.#folder, branch);
  }

  /** Finds, before anything is claimed, what would keep a job from starting. */
  prepare(): void {
    this.#start();
    try {
      makeFolder(this.#folder);
    } catch (error) {
      const hint = 'Choose another with `sl config set --local work.folder PATH`.';
      throw new LedgerError('FILE_ERROR', `The folder for worktrees can't be made: ${messageOf(error)}`, hint);
    }
  }

  /** It fetches first, since the work that this job waited for may just have been merged. */
  add(branch: string, checkout: string, signal: AbortSignal): Promise<Workspace> {
    return this.#inTurn(async () => {
      await fetchDefaultBranch(this.project, signal);
      signal.throwIfAborted();
      const [path, start] = [this.pathOf(branch), this.#start()];
      await this.#git(['worktree', 'add', '--quiet', '-b', branch, path, start]);
      checkoutId(findRepository(path), checkout);
      return { path, branch, start };
    });
  }

  /** Returns whether it is gone. Only the work of a job that `isDone` may take ignored files and dropped commits with it. */
  removeIfPublished({ path, branch, start }: Workspace, isDone: (tree: Tree) => boolean): Promise<boolean> {
    return this.#inTurn(async () => {
      if (!statOf(path)) return true;
      const inside = (...args: string[]): Promise<string> => this.#git(['-C', path, ...args]);
      const { ledger, layout } = await openProject({ cwd: path, notify: this.project.notify });
      // A sandbox may have let the job write only the exports.
      const unreadable = await ledger.locked((transaction) => transaction.unreadable, { purpose: 'take-in' });
      if (unreadable.length > 0) return false;
      if (await inside('status', '--porcelain', '--untracked-files=normal', '--ignore-submodules=none')) return false;
      // Git's status sees nothing in a submodule that was never checked out.
      const modules = (await inside('ls-files', '-z', '--stage')).match(/(?<=(?:^|\0)160000 \S+ \d\t)[^\0]+/g) ?? [];
      if (modules.some((module) => listFolder(join(path, module)).length > 0)) return false;
      const own = readRef(this.project.repo, `refs/heads/${branch}`);
      const heads = ['HEAD', own ?? 'HEAD'];
      if (!isDone((await this.project.head()).tree)) {
        const ignored = (await inside('ls-files', '-z', '--others', '--ignored', '--exclude-standard')).split('\0');
        if (ignored.some((file) => file && !file.startsWith('.specledger/') && !layout.tableAt(file))) return false;
        heads.push(...new Set((await inside('rev-list', '--walk-reflogs', 'HEAD', '--')).split('\n').filter(Boolean)));
      }
      const published = [start, this.#start(), ...(await untrackedTip(this.project, branch))];
      if (await inside('rev-list', '--max-count=1', ...heads, '--not', ...published, '--remotes', '--')) return false;
      await this.#git(['worktree', 'remove', path]);
      if (own !== undefined)
        updateRefs(this.project.repo, [{ ref: `refs/heads/${branch}`, to: undefined }], 'end a job');
      return true;
    });
  }

  #start(): string {
    const { repo, store } = this.project;
    const start =
      store.gitConfig.remotes.length > 0
        ? requireDefaultBranch(this.project).tip
        : (findDefaultBranch(this.project)?.tip ?? readHead(repo));
    if (start !== undefined) return start;
    throw ruleBroken('There is no commit for a job to start from.', 'Commit the code first.');
  }

  /** Git stumbles over a worktree that another git is making or removing, also for another `sl work`. */
  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const locked = async (): Promise<T> => {
      const release = await acquireLock(join(this.project.repo.stateDir, 'work-lock'), LONGEST_CHECKOUT);
      return work().finally(release);
    };
    const result = this.#queue.then(locked, locked);
    this.#queue = result;
    return result;
  }

  async #git(args: string[]): Promise<string> {
    const { repo } = this.project;
    const options = {
      cwd: repo.root,
      env: gitEnvironment(repo),
      extendEnv: false,
      stdin: 'ignore',
      reject: false,
    } as const;
    const { exitCode = null, stdout, stderr } = await execa(gitProgram(), args, options);
    if (exitCode === 0) return stdout;
    throw gitFailure(args[0] === '-C' ? args.slice(2) : args, {
      status: exitCode,
      stdout: Buffer.from(stdout),
      stderr,
    });
  }
}
