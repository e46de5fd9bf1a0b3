// Real clones of a real remote, and what the simulation remembers about each.
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Copy, MAIN } from './copy.mjs';
import { exportPath, Folder } from './folder.mjs';

export const BRANCH = 'specledger-sync';
export const SPECS = ['001-alpha', '002-beta', '003-gamma'];
/** The shared branches track these. The last spec's export is hidden from git there. */
export const TRACKED_SPECS = SPECS.slice(0, 2);
export const SHARED_BRANCHES = ['main', 'feature'];
/** Nobody commits on these. One tracks every export as it was at the start, and the other none. */
export const OLD_BRANCHES = ['old-tracked', 'old-untracked'];

const GIT_CONFIG = `[user]
name = simulator
email = simulator@example.com
[init]
defaultBranch = main
[maintenance]
auto = false
[receive]
autogc = false
[core]
attributesFile = ~/attributes
`;

class Clone extends Folder {
  skew = 0;
  isOffline = false;
  branch = 'main';
  stashes = 0;
  dataBranch = MAIN;
  /** How often it has tried to switch data branches. */
  switches = 0;
  /** The data branches that it has, by name. */
  copies = new Map([[MAIN, new Copy()]]);
  /** What the product has told its user. */
  notices = [];
  /** For each spec, every version of its export that has stood here. */
  versions = new Map(SPECS.map((spec) => [spec, []]));
  /** Specs whose export was put back to an old copy, and has not been seen up to date since. */
  rewound = new Set();
  /** For each spec, the copy that an editor holds. */
  editors = new Map();

  constructor(root, name, trackedSpecs) {
    super(join(root, name));
    this.name = name;
    this.trackedSpecs = trackedSpecs;
  }

  get copy() {
    return this.copies.get(this.dataBranch);
  }

  get known() {
    return this.copy.known;
  }

  /** The specs whose export shows the current data branch. A draft writes none that git tracks. */
  get shownSpecs() {
    return this.dataBranch === MAIN ? SPECS : SPECS.filter((spec) => !this.trackedSpecs.includes(spec));
  }

  noteVersions() {
    for (const [spec, versions] of this.versions) {
      const records = this.records(spec);
      if (JSON.stringify(records) !== JSON.stringify(versions.at(-1))) versions.push(records);
    }
  }
}

class Remote extends Folder {
  copies = new Map([[MAIN, new Copy()]]);
}

export class Team {
  root = realpathSync(mkdtempSync(join(tmpdir(), 'sl-simulate-')));
  remote = new Remote(join(this.root, 'remote.git'));
  /** The second remote, if the run has one. */
  backup;
  clones = [];
  /** Commits of code, for others to pick. */
  commits = [];
  /** Edits to files that no command has seen yet. */
  unseen = [];
  deletedIds = [];
  /** Writes and links that were on a draft when someone deleted it. */
  discarded = new Set();
  /** Steps that come next, as [clone, operation]. */
  planned = [];

  constructor({ program, groups }) {
    this.program = program;
    this.isLinear = !groups.has('remotes') && !groups.has('branches');
    // With no steps of git, drafts get every export to themselves.
    this.trackedSpecs = groups.has('branches') && !groups.has('git') ? [] : TRACKED_SPECS;
    for (const name of Object.keys(process.env)) if (/^(?:GIT_|SL_|XDG_)/.test(name)) delete process.env[name];
    Object.assign(process.env, { HOME: this.root, GIT_CONFIG_NOSYSTEM: '1' });
    writeFileSync(join(this.root, '.gitconfig'), GIT_CONFIG);
    writeFileSync(join(this.root, 'attributes'), 'issues.jsonl merge=chosen\n');
    new Folder(this.root).git('init', '--bare', '--template=', 'remote.git');
    if (!groups.has('remotes')) return;
    new Folder(this.root).git('init', '--bare', '--template=', 'backup.git');
    this.backup = new Remote(join(this.root, 'backup.git'));
  }

  async addClone() {
    const clone = new Clone(this.root, `clone${this.clones.length}`, this.trackedSpecs);
    new Folder(this.root).git('clone', 'remote.git', clone.name);
    clone.copy.mayReceive(this.remote.copies.get(MAIN));
    if (this.backup) clone.git('remote', 'add', 'backup', this.backup.dir);
    const options = { cwd: clone.dir, actor: clone.name, onNotice: (notice) => clone.notices.push(notice) };
    clone.ledger = await this.program.openLedger(options);
    if (this.backup)
      clone.federatedLedger = await this.program.openLedger({
        ...options,
        settings: { 'federation.remote': 'backup' },
      });
    this.clones.push(clone);
    return clone;
  }

  remove() {
    rmSync(this.root, { recursive: true, force: true });
  }
}

export function publishBranches({ clone }) {
  clone.git('commit', '--allow-empty', '-m', 'Start');
  clone.git('branch', 'old-untracked');
  clone.git('add', '--force', ...SPECS.map(exportPath));
  clone.git('commit', '-m', 'Track the exports');
  clone.git('branch', 'old-tracked');
  clone.git('rm', '--cached', exportPath(SPECS.at(-1)));
  clone.git('commit', '-m', 'Stop tracking one export');
  clone.git('branch', 'feature');
  clone.git('push', 'origin', ...SHARED_BRANCHES, ...OLD_BRANCHES);
  return 'commit the exports, and push the code branches';
}
