// A project is a checkout with its settings and its ledger. Every feature reads and writes through one.
import { currentBranch } from '../../sync/git/refs.js';
import { findRepository, type Repository } from '../../sync/git/repository.js';
import type { Transaction } from '../../sync/ledger/transaction.js';
import { currentDataBranch, gitBranchOf, isLedgerBranch, MAIN } from '../../sync/store/data-branches.js';
import { Store, type StoreOptions } from '../../sync/store/store.js';
import { Ledger } from '../../sync/ledger/ledger.js';
import type { Draft, Written } from '../../sync/records/draft.js';
import { noticeStaleness } from '../../sync/ledger/staleness.js';
import type { Head, Tree } from '../../sync/records/tree.js';
import type { Notice } from '../../sync/records/types.js';
import { type LoadedSettings, loadSettings } from '../config/load.js';
import { readIssuesFolder } from '../config/manifest.js';
import type { Settings } from '../config/types.js';
import { Layout } from '../model/layout.js';
import { usageError } from '../text/errors.js';
import type { Batch } from './batch.js';
import { chooseRemoteName } from './remote.js';
import { createSchema } from './schema.js';

export interface ProjectOptions extends Listeners {
  cwd: string;
  /** These win over every other layer, as flags do. */
  settings?: Partial<Settings> | undefined;
}

type Listeners = Pick<StoreOptions, 'notify' | 'onWrite'>;

export async function openProject(options: ProjectOptions): Promise<Project> {
  const repo = findRepository(options.cwd);
  return projectIn(repo, await loadSettings(repo, options.settings), options);
}

export async function projectIn(
  repo: Repository,
  loaded: LoadedSettings,
  { cwd, notify, onWrite }: Omit<ProjectOptions, 'settings'>,
): Promise<Project> {
  const [error] = loaded.errors;
  if (error) throw error;
  for (const { message, hint } of loaded.unknownKeys) notify({ level: 'warning', message, hint });
  // An actor named for this one command is the author, whatever the settings say of authors in general.
  const settings =
    loaded.explicit.get('actor')?.source === 'flag' ? { ...loaded.values, 'git.author': null } : loaded.values;
  // A checkout of the sync branch holds the ledger's own files.
  const isOnLedger = isLedgerBranch(settings['sync.branch'], currentBranch(repo));
  const layout = new Layout(isOnLedger ? undefined : await readIssuesFolder(repo.root));
  return new Project(repo, cwd, settings, layout, { notify, onWrite });
}

export class Project {
  readonly store: Store;
  readonly notify: (notice: Notice) => void;
  readonly #ledger: Ledger;
  readonly #batch: Batch | undefined;

  constructor(
    readonly repo: Repository,
    readonly cwd: string,
    readonly settings: Settings,
    readonly layout: Layout,
    { notify, onWrite }: Listeners,
    batch?: Batch,
    dataBranch = currentDataBranch({ repo, mainBranch: settings['sync.branch'] }),
  ) {
    const visibleIn = settings['export.visible'] ? repo : undefined;
    this.store = new Store(repo, createSchema(layout, notify, visibleIn), {
      branch: gitBranchOf(settings['sync.branch'], dataBranch),
      mainBranch: settings['sync.branch'],
      remoteName: () => chooseRemoteName(this),
      strategy: settings['conflict.strategy'],
      timeoutMs: settings['sync.timeout'] * 1000,
      writesTrackedExports: settings['export.tracked'] === 'write',
      autoCommit: settings['auto-commit'] === 'on',
      stopsMassDeletion: settings['sync.require_confirmation_on_mass_delete'],
      checksSecrets: settings['sync.check-secrets'],
      actor: settings.actor ?? undefined,
      author: settings['git.author'] ?? undefined,
      followsGitSigning: !settings['git.no-gpg-sign'],
      notify,
      onWrite,
      schemaOf: async (other) => createSchema(new Layout(await readIssuesFolder(other.root)), notify, visibleIn),
    });
    this.notify = notify;
    this.#ledger = new Ledger(this.store);
    this.#batch = batch;
  }

  readonly warn = (message: string, hint?: string): void =>
    this.notify({ level: 'warning', message, ...(hint !== undefined && { hint }) });

  readonly inform = (message: string, hint?: string): void =>
    this.notify({ level: 'info', message, ...(hint !== undefined && { hint }) });

  /** The front door itself. It knows nothing of a batch, so inside one it is refused. */
  get ledger(): Ledger {
    this.refuseInOneCommit('A sync, a repair or a command on the history');
    return this.#ledger;
  }

  get isInOneCommit(): boolean {
    return this.#batch !== undefined;
  }

  /** For what takes effect at once, and so could not be taken back if the batch failed. */
  refuseInOneCommit(what: string): void {
    if (!this.isInOneCommit) return;
    throw usageError(`${what} can't be part of a batch of writes.`, 'Run it before or after the batch.');
  }

  withSettings(changed: Partial<Settings>): Project {
    const settings = { ...this.settings, ...changed };
    return new Project(
      this.repo,
      this.cwd,
      settings,
      this.layout,
      this.store.options,
      this.#batch,
      this.store.dataBranch,
    );
  }

  /** The same checkout, working on that data branch. Its exports are only touched for the branch that it is on. */
  onBranch(name = currentDataBranch(this.store)): Project {
    this.refuseInOneCommit('Work on another data branch');
    return new Project(this.repo, this.cwd, this.settings, this.layout, this.store.options, undefined, name);
  }

  /** Claims, questions and reviews go to main, whatever data branch the checkout is on. */
  onMain(): Project {
    return this.store.isMain ? this : this.onBranch(MAIN);
  }

  /** The same checkout, outside any batch, with its notices going elsewhere. Default: the branch that it is on. */
  withNotify(notify: (notice: Notice) => void, dataBranch?: string): Project {
    const { repo, cwd, settings, layout, store } = this;
    return new Project(repo, cwd, settings, layout, { notify, onWrite: store.options.onWrite }, undefined, dataBranch);
  }

  /** The ledger's newest commit, and its records with those of the batch so far. */
  async head(): Promise<Head> {
    if (!this.#batch) return this.#ledger.read();
    this.store.follow(this.#batch.head.tree);
    return this.#batch.head;
  }

  /** The ledger now, or as of a revision. */
  async read(asOf?: string): Promise<Tree> {
    const head = await this.head();
    noticeStaleness(this.store, head, this.settings['sync.remote']);
    return asOf === undefined
      ? head.tree
      : (await import('../../sync/history/revision.js')).treeAsOf(this.store, head, asOf);
  }

  async write<T>(change: (draft: Draft) => Written<T>): Promise<T> {
    const { completeWrite } = await import('./team/after-write.js');
    return (this.#batch ?? this.#ledger).write((draft) => {
      const written = change(draft);
      completeWrite(this.store, draft);
      return written;
    });
  }

  /** Runs under the clone's lock, for a write that moves refs itself, and so can't go to the exports alone. */
  async withWritableRefs<T>(work: (transaction: Transaction) => T, { isQuietAboutBadLines = false } = {}): Promise<T> {
    const { readOnlyError } = await import('../../sync/ledger/clone-lock.js');
    const checked = (transaction: Transaction): T => {
      if (transaction.isReadOnly) throw readOnlyError(this.store);
      return work(transaction);
    };
    return this.ledger.locked(checked, { purpose: 'write', isQuietAboutBadLines });
  }

  /**
   * Makes one commit of all that `work` writes through the project that it is given, or none if it throws.
   * `work` runs again if another process wrote meanwhile, so it must have no other effect.
   */
  async inOneCommit<T>(work: (project: Project) => Promise<T>): Promise<T> {
    const { runInOneCommit } = await import('./batch.js');
    return runInOneCommit(this, async (batch, notify) =>
      work(new Project(this.repo, this.cwd, this.settings, this.layout, { notify }, batch, this.store.dataBranch)),
    );
  }
}
