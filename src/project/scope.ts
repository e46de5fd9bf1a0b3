import { resolve } from 'node:path';
import type { Program } from '../../hooks/types.js';
import { LedgerError, unlessCode } from '../../merge/error.js';
import type { SyncReport } from '../../sync/exchange/types.js';
import { findRepository, type Repository } from '../../sync/git/repository.js';
import type { Notice } from '../../sync/records/types.js';
import { MAIN } from '../../sync/store/data-branches.js';
import type { WriteName } from '../../sync/store/store.js';
import { type LoadedSettings, loadSettings } from '../config/load.js';
import type { Settings } from '../config/types.js';
import type { Job } from '../model/team-types.js';
import { type Project, projectIn } from './project.js';

/** Who calls and from where, with all that is not plain data. */
export interface Context {
  /** Any folder of the checkout, as an absolute path. */
  cwd: string;
  /** Default: the setting `actor`, else git's `user.name`. */
  actor?: string;
  /** These win over the environment and the settings files. */
  settings?: Partial<Settings>;
  /** How git's hooks start this program. */
  program?: Program;
  /** The data branch that the caller takes the checkout to be on. If it is on another, nothing is done. */
  expectedBranch?: string;
  /** Works on the data branch main, whichever the checkout is on. */
  onMain?: boolean;
  signal?: AbortSignal;
  /** Gets each notice as it happens, also in a call that then fails. */
  onNotice?: (notice: Notice) => void;
  onProgress?: (step: string) => void;
  /** Gets each write that `history.undo` can take back. */
  onWrite?: (write: WriteName) => void;
  /** Gets the settings once they are read, for those that concern a front end. */
  onSettings?: (settings: Settings) => void;
  /** For a front end that tells people, once between two syncs, of a write that no hook will publish. */
  reminder?: { isWanted: () => boolean; onDue: () => void };
  /** Gets each job of `sl work`, when it starts and when it ends. */
  onJob?: (job: Job) => void;
  /** Gets each sync of a watch that brings news. */
  onSync?: (report: SyncReport) => void | Promise<void>;
}

/** One call while it runs: what it has opened, and what it has to tell. */
export class Scope {
  /** By message, since a sync may meet one thing in several of its steps. */
  readonly notices = new Map<string, Notice>();
  #project: Project | undefined;

  /** A batch gives the project that its steps write to. */
  constructor(
    readonly context: Context,
    project?: Project,
  ) {
    this.#project = project;
  }

  readonly notify = (notice: Notice): void => {
    this.notices.set(notice.message, notice);
    this.context.onNotice?.(notice);
  };

  get flags(): Partial<Settings> {
    const { settings, actor } = this.context;
    return { ...settings, actor: actor ?? settings?.actor };
  }

  /** Opens the project once. The sync after a write gets the same one. */
  async open(chosen?: Partial<Settings>): Promise<Project> {
    if (this.#project) return this.#project;
    const { cwd, onWrite, expectedBranch, onMain } = this.context;
    const repo = findRepository(cwd);
    const project = await projectIn(repo, await this.settings(repo, chosen), { cwd, notify: this.notify, onWrite });
    if (expectedBranch !== undefined) requireBranch(project, expectedBranch);
    this.#project = onMain ? project.onBranch(MAIN) : project;
    return this.#project;
  }

  /** A path from the caller's folder. It stays as it was typed where it can, since messages name it. */
  pathOf(path: string): string {
    return this.context.cwd === process.cwd() ? path : resolve(this.context.cwd, path);
  }

  /** For operations that also work outside a repository. */
  findRepository(): Repository | undefined {
    return unlessCode(['NOT_A_REPOSITORY'], () => findRepository(this.context.cwd));
  }

  async settings(repo: Repository | undefined, chosen: Partial<Settings> = {}): Promise<LoadedSettings> {
    const given = Object.entries(chosen).filter(([, value]) => value !== undefined);
    const loaded = await loadSettings(repo, { ...this.flags, ...Object.fromEntries(given) });
    this.context.onSettings?.(loaded.values);
    return loaded;
  }
}

function requireBranch({ store: { dataBranch } }: Project, expected: string): void {
  if (dataBranch === expected) return;
  throw new LedgerError(
    'RULE_BROKEN',
    `The checkout has switched from the data branch ${expected} to ${dataBranch}.`,
    `Nothing was written. \`sl branch switch ${expected}\` goes back.`,
    { switched_to: dataBranch },
  );
}
